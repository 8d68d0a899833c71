//! Reads OTLP's JSON encoding.
//!
//! The deserializers of `opentelemetry-proto` refuse some of what the encoding allows, such as `"arrayValue": {}`,
//! `"NaN"` and `null` for a default.

use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use opentelemetry_proto::tonic::common::v1::any_value::Value as Any;
use opentelemetry_proto::tonic::common::v1::{
    AnyValue, ArrayValue, EntityRef, InstrumentationScope, KeyValue, KeyValueList,
};
use opentelemetry_proto::tonic::logs::v1::{LogRecord, ResourceLogs, ScopeLogs, SeverityNumber};
use opentelemetry_proto::tonic::resource::v1::Resource;
use serde_json::{Map, Value};

use super::{Error, Request, malformed};

type Read<T> = Result<T, Error>;

/// `nodes` bounds the number of values.
pub fn read(body: &[u8], nodes: usize) -> Read<Request> {
    if memchr::memchr3_iter(b',', b'[', b'{', body).count() > nodes {
        return Err(Error::TooLarge);
    }
    let value: Value = serde_json::from_str(&String::from_utf8_lossy(body)).map_err(malformed)?;
    let request = Object::of(&value, "the request")?;
    let resource_logs = request.list("resourceLogs", resource_logs)?;
    // Unknown fields are to be ignored. But a request of nothing else is meant for another place, and would vanish.
    if !request.0.is_empty() && !request.0.keys().any(|key| key == "resourceLogs" || key == "resource_logs") {
        return Err(malformed("it has no resourceLogs"));
    }
    Ok(Request { resource_logs })
}

fn resource_logs(object: Object) -> Read<ResourceLogs> {
    Ok(ResourceLogs {
        resource: object.message("resource", resource)?,
        scope_logs: object.list("scopeLogs", scope_logs)?,
        schema_url: object.text("schemaUrl")?,
    })
}

fn resource(object: Object) -> Read<Resource> {
    Ok(Resource {
        attributes: object.list("attributes", key_value)?,
        dropped_attributes_count: object.number("droppedAttributesCount")?,
        entity_refs: object.list("entityRefs", entity_ref)?,
    })
}

fn entity_ref(object: Object) -> Read<EntityRef> {
    let texts = |name| object.items(name)?.iter().map(|item| text(item, name)).collect::<Read<_>>();
    Ok(EntityRef {
        schema_url: object.text("schemaUrl")?,
        r#type: object.text("type")?,
        id_keys: texts("idKeys")?,
        description_keys: texts("descriptionKeys")?,
    })
}

fn scope_logs(object: Object) -> Read<ScopeLogs> {
    Ok(ScopeLogs {
        scope: object.message("scope", scope)?,
        log_records: object.list("logRecords", log_record)?,
        schema_url: object.text("schemaUrl")?,
    })
}

fn scope(object: Object) -> Read<InstrumentationScope> {
    Ok(InstrumentationScope {
        name: object.text("name")?,
        version: object.text("version")?,
        attributes: object.list("attributes", key_value)?,
        dropped_attributes_count: object.number("droppedAttributesCount")?,
    })
}

fn log_record(object: Object) -> Read<LogRecord> {
    let named_severity = object.get("severityNumber").and_then(Value::as_str).and_then(SeverityNumber::from_str_name);
    Ok(LogRecord {
        time_unix_nano: object.number("timeUnixNano")?,
        observed_time_unix_nano: object.number("observedTimeUnixNano")?,
        severity_number: named_severity.map_or_else(|| object.number("severityNumber"), |named| Ok(named.into()))?,
        severity_text: object.text("severityText")?,
        body: object.message("body", any_value)?,
        attributes: object.list("attributes", key_value)?,
        dropped_attributes_count: object.number("droppedAttributesCount")?,
        flags: object.number("flags")?,
        trace_id: object.hex("traceId")?,
        span_id: object.hex("spanId")?,
        event_name: object.text("eventName")?,
    })
}

fn key_value(object: Object) -> Read<KeyValue> {
    Ok(KeyValue { key: object.text("key")?, value: object.message("value", any_value)?, ..KeyValue::default() })
}

fn any_value(object: Object) -> Read<AnyValue> {
    let has = |name| object.get(name).is_some();
    let value = if has("stringValue") {
        Some(Any::StringValue(object.text("stringValue")?))
    } else if has("intValue") {
        Some(Any::IntValue(object.number("intValue")?))
    } else if has("boolValue") {
        Some(Any::BoolValue(object.number("boolValue")?))
    } else if has("doubleValue") {
        Some(Any::DoubleValue(object.number("doubleValue")?))
    } else if has("bytesValue") {
        // Either alphabet will do, with or without padding.
        let text = object.text("bytesValue")?.replace('-', "+").replace('_', "/");
        Some(Any::BytesValue(STANDARD_NO_PAD.decode(text.trim_end_matches('=')).map_err(|_| wrong("bytesValue"))?))
    } else if has("arrayValue") {
        object.message("arrayValue", |it| Ok(Any::ArrayValue(ArrayValue { values: it.list("values", any_value)? })))?
    } else {
        object
            .message("kvlistValue", |it| Ok(Any::KvlistValue(KeyValueList { values: it.list("values", key_value)? })))?
    };
    Ok(AnyValue { value })
}

#[derive(Clone, Copy)]
struct Object<'a>(&'a Map<String, Value>);

impl<'a> Object<'a> {
    fn of(value: &'a Value, name: &str) -> Read<Self> {
        value.as_object().map(Self).ok_or_else(|| wrong(name))
    }

    /// OTLP asks for lowerCamelCase. A sender that uses protobuf's own names would otherwise lose its data unnoticed.
    fn get(self, name: &str) -> Option<&'a Value> {
        let is_snake_case = |key: &str| {
            key.contains('_') && key.bytes().filter(|&byte| byte != b'_').eq(name.bytes().map(|byte| byte | 0x20))
        };
        let value =
            self.0.get(name).or_else(|| self.0.iter().find(|(key, _)| is_snake_case(key)).map(|(_, value)| value));
        value.filter(|value| !value.is_null())
    }

    fn message<T>(self, name: &str, read: fn(Object) -> Read<T>) -> Read<Option<T>> {
        self.get(name).map(|value| read(Object::of(value, name)?)).transpose()
    }

    fn items(self, name: &str) -> Read<&'a [Value]> {
        self.get(name).map_or(Ok(&[]), |value| value.as_array().map(Vec::as_slice).ok_or_else(|| wrong(name)))
    }

    fn list<T>(self, name: &str, read: fn(Object) -> Read<T>) -> Read<Vec<T>> {
        self.items(name)?.iter().map(|item| read(Object::of(item, name)?)).collect()
    }

    fn text(self, name: &str) -> Read<String> {
        self.get(name).map_or(Ok(String::new()), |value| text(value, name))
    }

    /// A number or a truth value, bare or in a string.
    fn number<T: FromStr + Default>(self, name: &str) -> Read<T> {
        let Some(value) = self.get(name) else { return Ok(T::default()) };
        let spelled = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        // A whole number may have an exponent or a fraction of zero.
        let whole = || spelled.parse::<f64>().ok()?.to_string().parse().ok();
        spelled.parse().ok().or_else(whole).ok_or_else(|| wrong(name))
    }

    fn hex(self, name: &str) -> Read<Vec<u8>> {
        let digit = |byte: &u8| char::from(*byte).to_digit(16);
        let byte = |pair: &[u8]| Some((digit(pair.first()?)? * 16 + digit(pair.get(1)?)?) as u8);
        self.text(name)?.as_bytes().chunks(2).map(byte).collect::<Option<_>>().ok_or_else(|| wrong(name))
    }
}

fn text(value: &Value, name: &str) -> Read<String> {
    value.as_str().map(str::to_owned).ok_or_else(|| wrong(name))
}

fn wrong(name: &str) -> Error {
    malformed(format_args!("{name} has a value of the wrong kind"))
}
