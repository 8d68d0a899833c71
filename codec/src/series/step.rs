//! The steps that the search chooses between, and how to say them in plain words.

use super::SeriesId;
use super::context::View;
use super::difference::Reference;
use super::mixed::Hint;
use super::quotient::Quotient;
use super::recall::Recall;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step(pub(super) Kind);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Constant,
    /// An entropy code, whose table a view of a parent may pick.
    Binned(Option<View>),
    Mixed {
        hints: Vec<Hint>,
        is_finest: bool,
    },
    Sparse {
        common: i64,
    },
    Fresh {
        relative: bool,
    },
    Table {
        sorted: bool,
    },
    Difference(Reference),
    Quotient(Quotient),
    Recall(Recall),
}

impl Kind {
    /// The difference from the value before.
    pub const CHANGE: Self = Self::Difference(Reference::Previous { key: None });
}

impl Step {
    pub fn parents(&self) -> Vec<SeriesId> {
        match &self.0 {
            Kind::Binned(view) => view.iter().map(|view| view.parent).collect(),
            Kind::Mixed { hints, .. } => {
                let mut parents: Vec<SeriesId> = hints.iter().flat_map(Hint::parents).collect();
                parents.sort_unstable();
                parents.dedup();
                parents
            }
            Kind::Difference(reference) => reference.parents(),
            Kind::Quotient(quotient) => vec![quotient.parent],
            Kind::Recall(recall) => recall.parents.clone(),
            _ => Vec::new(),
        }
    }

    /// What the step does, or nothing if that goes without saying.
    pub fn describe(&self, name_of: &dyn Fn(SeriesId) -> String) -> Option<String> {
        let names: Vec<String> = self.parents().into_iter().map(name_of).collect();
        let all = names.join(" and ");
        Some(match &self.0 {
            Kind::Constant => "constant".into(),
            Kind::Binned(None) => return None,
            Kind::Binned(_) => format!("given {all}"),
            Kind::Mixed { .. } if names.is_empty() => "context mixing".into(),
            Kind::Mixed { .. } => format!("context mixing given {all}"),
            Kind::Sparse { .. } => "runs".into(),
            Kind::Fresh { .. } => return None,
            Kind::Table { .. } => "table of values".into(),
            Kind::Difference(Reference::Previous { key: None }) => "difference from the last".into(),
            Kind::Difference(Reference::Previous { .. }) => format!("difference from the last with the same {all}"),
            Kind::Difference(Reference::Sum { .. }) if names.len() == 1 => format!("difference from {all}"),
            Kind::Difference(Reference::Sum { .. }) => format!("sum or difference of {all}"),
            Kind::Difference(Reference::Product { .. }) => format!("product of {all}"),
            Kind::Quotient(_) => format!("multiple of {all}"),
            Kind::Recall(Recall { successor: true, .. }) if names.is_empty() => "what followed last time".into(),
            Kind::Recall(Recall { successor: true, .. }) => format!("what followed last time with the same {all}"),
            Kind::Recall(_) if names.is_empty() => "recent values first".into(),
            Kind::Recall(_) => format!("as last time given {all}"),
        })
    }
}
