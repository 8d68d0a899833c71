//! A grammar's variables. All their values are one entry of [`Texts`], so backtracking restores them for free.

use super::texts::{TextId, Texts};
use crate::compile::tree::Label;
use crate::language::hints::Variable;

impl Texts {
    /// The values, each behind its length in one byte.
    pub(super) fn values(&self, variables: TextId) -> &[u8] {
        self.downwards(variables).next().map_or(&[], |(_, values)| values)
    }

    /// A variable is empty until it is set.
    pub(super) fn value(&self, variables: TextId, variable: Variable) -> &[u8] {
        split(self.values(variables)).nth(variable.0.into()).unwrap_or_default()
    }

    /// The variables with one changed. `None` past the limits.
    pub(super) fn assign(&mut self, variables: TextId, variable: Variable, value: &[u8]) -> Option<TextId> {
        if self.value(variables, variable) == value {
            return Some(variables);
        }
        let mut values: Vec<&[u8]> = split(self.values(variables)).collect();
        values.resize(values.len().max(usize::from(variable.0) + 1), &[]);
        values[usize::from(variable.0)] = value;
        // Equal variables must have equal bytes, since states are compared.
        while values.pop_if(|value| value.is_empty()).is_some() {}
        let mut joined = Vec::new();
        for value in values {
            joined.push(u8::try_from(value.len()).ok()?);
            joined.extend_from_slice(value);
        }
        self.with_values(&joined)
    }

    pub(super) fn with_values(&mut self, values: &[u8]) -> Option<TextId> {
        if values.is_empty() { Some(TextId::NONE) } else { self.push(TextId::NONE, Label::Scope, values) }
    }
}

fn split(mut values: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let length = *values.split_off_first()?;
        values.split_off(..usize::from(length))
    })
}
