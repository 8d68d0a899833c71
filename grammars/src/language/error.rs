//! Faults in a grammar's source.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::ast::Span;

/// A fault in a grammar. It displays as a message with the line, the column and a snippet.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{rendered}")]
pub struct GrammarError {
    message: String,
    line: usize,
    column: usize,
    rendered: String,
}

impl GrammarError {
    /// What is wrong, in one line and without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line of the fault, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault, in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

/// A [`GrammarError`] before it is set beside its source.
#[derive(Debug)]
pub(crate) struct Fault {
    message: String,
    span: Span,
}

impl Fault {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { message: message.into(), span }
    }

    pub(crate) fn render(self, name: &str, source: &str) -> GrammarError {
        let before = &source[..self.span.start];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let name: String = name.chars().map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }).collect();
        let snippet = Snippet::source(source)
            .path(&name)
            .annotation(AnnotationKind::Primary.span(self.span.start..self.span.end));
        let rendered = Renderer::plain().render(&[Level::ERROR.primary_title(&self.message).element(snippet)]);
        GrammarError {
            // Whoever prints the error adds a prefix of their own.
            rendered: rendered.strip_prefix("error: ").unwrap_or(&rendered).into(),
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            message: self.message,
        }
    }
}
