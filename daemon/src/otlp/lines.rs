//! Writes each log record as one JSON object, under OTLP's names and without the fields that are at their default.

use std::fmt::Display;
use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use opentelemetry_proto::tonic::common::v1::any_value::Value as Any;
use opentelemetry_proto::tonic::common::v1::{AnyValue, KeyValue};
use opentelemetry_proto::tonic::logs::v1::{LogRecord, ResourceLogs, ScopeLogs};

use super::{Error, Request};

pub fn write(request: &Request, limit: usize) -> Result<Vec<u8>, Error> {
    let mut lines = Vec::new();
    for resource_logs in &request.resource_logs {
        let resource = object(|fields| resource(resource_logs, fields));
        for scope_logs in &resource_logs.scope_logs {
            let scope = object(|fields| scope(scope_logs, fields));
            for record in &scope_logs.log_records {
                Fields::enclose(&mut lines, |fields| {
                    log_record(record, fields);
                    fields.key("resource").extend(&resource);
                    fields.key("scope").extend(&scope);
                });
                lines.push(b'\n');
                if lines.len() > limit {
                    return Err(Error::TooLarge);
                }
            }
        }
    }
    Ok(lines)
}

fn resource(logs: &ResourceLogs, fields: &mut Fields) {
    if let Some(resource) = &logs.resource {
        fields.attributes(&resource.attributes);
        fields.number("droppedAttributesCount", resource.dropped_attributes_count);
        if !resource.entity_refs.is_empty() {
            array(fields.key("entityRefs"), &resource.entity_refs, |out, entity| {
                Fields::enclose(out, |fields| {
                    fields.text("schemaUrl", &entity.schema_url);
                    fields.text("type", &entity.r#type);
                    array(fields.key("idKeys"), &entity.id_keys, |out, key| string(out, key));
                    array(fields.key("descriptionKeys"), &entity.description_keys, |out, key| string(out, key));
                });
            });
        }
    }
    fields.text("schemaUrl", &logs.schema_url);
}

fn scope(logs: &ScopeLogs, fields: &mut Fields) {
    if let Some(scope) = &logs.scope {
        fields.text("name", &scope.name);
        fields.text("version", &scope.version);
        fields.attributes(&scope.attributes);
        fields.number("droppedAttributesCount", scope.dropped_attributes_count);
    }
    fields.text("schemaUrl", &logs.schema_url);
}

fn log_record(record: &LogRecord, fields: &mut Fields) {
    // As strings, since many readers of JSON would round them.
    for (name, time) in
        [("timeUnixNano", record.time_unix_nano), ("observedTimeUnixNano", record.observed_time_unix_nano)]
    {
        if time > 0 {
            fields.text(name, &time.to_string());
        }
    }
    fields.number("severityNumber", record.severity_number);
    fields.text("severityText", &record.severity_text);
    fields.text("eventName", &record.event_name);
    if record.body.is_some() {
        any_value(fields.key("body"), record.body.as_ref());
    }
    fields.attributes(&record.attributes);
    fields.number("droppedAttributesCount", record.dropped_attributes_count);
    for (name, id) in [("traceId", &record.trace_id), ("spanId", &record.span_id)] {
        fields.text(name, &id.iter().map(|byte| format!("{byte:02x}")).collect::<String>());
    }
    fields.number("flags", record.flags);
}

fn any_value(out: &mut Vec<u8>, value: Option<&AnyValue>) {
    match value.and_then(|value| value.value.as_ref()) {
        Some(Any::StringValue(text)) => string(out, text),
        Some(Any::BoolValue(truth)) => _ = write!(out, "{truth}"),
        Some(Any::IntValue(number)) => _ = write!(out, "{number}"),
        Some(Any::DoubleValue(number)) if number.is_finite() => _ = serde_json::to_writer(out, number),
        Some(Any::DoubleValue(number)) => string(out, &number.to_string().replace("inf", "Infinity")),
        Some(Any::BytesValue(bytes)) => string(out, &STANDARD.encode(bytes)),
        Some(Any::ArrayValue(list)) => array(out, &list.values, |out, value| any_value(out, Some(value))),
        Some(Any::KvlistValue(list)) => key_values(out, &list.values),
        // Only profiles have a table of strings to point into.
        Some(Any::StringValueStrindex(_)) | None => out.extend(b"null"),
    }
}

fn key_values(out: &mut Vec<u8>, pairs: &[KeyValue]) {
    Fields::enclose(out, |fields| pairs.iter().for_each(|pair| any_value(fields.key(&pair.key), pair.value.as_ref())));
}

fn array<T>(out: &mut Vec<u8>, items: &[T], write: impl Fn(&mut Vec<u8>, &T)) {
    out.push(b'[');
    for (index, item) in items.iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        write(out, item);
    }
    out.push(b']');
}

fn string(out: &mut Vec<u8>, text: &str) {
    _ = serde_json::to_writer(out, text);
}

fn object(fill: impl FnOnce(&mut Fields)) -> Vec<u8> {
    let mut out = Vec::new();
    Fields::enclose(&mut out, fill);
    out
}

/// The inside of an object.
struct Fields<'a> {
    out: &'a mut Vec<u8>,
    is_empty: bool,
}

impl Fields<'_> {
    fn enclose(out: &mut Vec<u8>, fill: impl FnOnce(&mut Fields)) {
        out.push(b'{');
        fill(&mut Fields { out, is_empty: true });
        out.push(b'}');
    }

    /// Starts a field, and returns the place for its value.
    fn key(&mut self, name: &str) -> &mut Vec<u8> {
        self.out.extend((!std::mem::take(&mut self.is_empty)).then_some(b','));
        string(self.out, name);
        self.out.push(b':');
        self.out
    }

    fn text(&mut self, name: &str, text: &str) {
        if !text.is_empty() {
            string(self.key(name), text);
        }
    }

    fn number<T: Display + Default + PartialEq>(&mut self, name: &str, number: T) {
        if number != T::default() {
            _ = write!(self.key(name), "{number}");
        }
    }

    fn attributes(&mut self, pairs: &[KeyValue]) {
        if !pairs.is_empty() {
            key_values(self.key("attributes"), pairs);
        }
    }
}
