//! An explanation for scripts.

use serde_json::{Value, json};

use super::entropy::Order;
use super::{Entropy, Explanation, Idiom, Other, PRODUCTIONS};
use crate::sample::Rejection;

impl Entropy {
    fn to_json(&self) -> Value {
        let order = |(order, it): (usize, &Order)| {
            json!({"order": order, "conditional_bits": it.conditional * self.scale,
                   "tuple_bits": it.of_tuples * self.scale, "score": it.score})
        };
        json!({
            "unit": self.unit,
            "sample_symbols": self.estimates.symbols,
            "orders": self.estimates.orders.iter().enumerate().map(order).collect::<Value>(),
            "supported_order": self.estimates.supported_order(),
            "entropy_bits": self.best(),
            "coded_bits": self.coded_bits,
            "redundancy": self.redundancy(),
        })
    }
}

impl Explanation {
    pub fn to_json(&self, file: &str) -> Value {
        let name = |&place: &usize| self.columns[place].full_name();
        let entropy = |place: usize| self.of_columns[place].as_ref().map(Entropy::to_json);
        let column = |&place: &usize| {
            let column = &self.columns[place];
            json!({
                "name": column.name,
                "values": column.values,
                "raw_bytes": column.raw_bytes,
                "coded_bytes": column.coded_bytes,
                "pooled_bytes": column.pooled_bytes,
                "bits_per_value": column.bits_per_value(),
                "model": column.model,
                "predicted_by": column.predictors.iter().map(name).collect::<Value>(),
                "entropy": entropy(place),
            })
        };
        let table = |(name, places): &(String, Vec<usize>)| {
            json!({
                "name": name,
                "raw_bytes": self.sum(places, |column| column.raw_bytes),
                "coded_bytes": self.sum(places, |column| column.coded_bytes),
                "pooled_bytes": self.sum(places, |column| column.pooled_bytes),
                "columns": places.iter().map(column).collect::<Value>(),
            })
        };
        let other = |Other { kind, coded_bytes, content, members }: &Other| {
            json!({"kind": kind, "coded_bytes": coded_bytes, "content": content,
                   "members": members.iter().map(name).collect::<Value>()})
        };
        let idiom = |Idiom { column, text, uses, saved_bytes, cumulative_bytes }: &Idiom| {
            json!({"column": name(column), "text": text, "uses": uses, "saved_bytes": saved_bytes,
                   "cumulative_bytes": cumulative_bytes})
        };
        json!({
            "file": file,
            "grammar": self.report.grammar,
            "original_bytes": self.report.original_bytes,
            "archive_bytes": self.report.archive_bytes,
            "block_count": self.report.blocks,
            "parsed_bytes": self.report.parsed_bytes,
            "failures": self.rejections.iter().map(Rejection::to_json).collect::<Value>(),
            "tables": self.tables.iter().map(table).collect::<Value>(),
            "others": self.others.iter().map(other).collect::<Value>(),
            "entropy": {"bytes": self.of_bytes.as_ref().map(Entropy::to_json), "productions": entropy(PRODUCTIONS)},
            "idioms": self.idioms.iter().map(idiom).collect::<Value>(),
        })
    }
}
