//! A generated API: a catalog, and a spec that agrees with it unless a fault is planted.

use proptest::prelude::*;
use serde_json::{Value, json};

pub const STATUSES: [u16; 5] = [400, 404, 409, 429, 503];

#[derive(Clone, Debug)]
pub struct Api {
    /// Whether the envelope's fields are within `error`.
    is_nested: bool,
    naming: Naming,
    /// One for each of [`STATUSES`].
    pub policies: Vec<Policy>,
}

/// How the responses name their slugs.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Naming {
    Enum,
    OneOf,
    Examples,
    Extension,
}

#[derive(Clone, Debug)]
pub struct Policy {
    pub status: u16,
    pub is_retryable: bool,
    pub slugs: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    UnknownSlug,
    SlugOfAnotherStatus,
    WrongStatusInBody,
    WrongRetryFlag,
    ForeignBody,
    NoBody,
    WrongMediaType,
    NoHeader,
}

/// An [`Api`] with one to three errors for each status.
pub fn apis() -> impl Strategy<Value = Api> {
    let namings = vec![
        Naming::Enum,
        Naming::OneOf,
        Naming::Examples,
        Naming::Extension,
    ];
    let policies = Vec::from(STATUSES.map(policies_for));
    (any::<bool>(), prop::sample::select(namings), policies).prop_map(
        |(is_nested, naming, policies)| Api {
            is_nested,
            naming,
            policies,
        },
    )
}

fn policies_for(status: u16) -> impl Strategy<Value = Policy> {
    (1..=3_usize, any::<bool>()).prop_map(move |(count, is_retryable)| Policy {
        status,
        is_retryable,
        slugs: ["alpha", "bravo", "charlie"][..count]
            .iter()
            .map(|name| format!("{name}_{status}"))
            .collect(),
    })
}

impl Api {
    pub fn catalog(&self) -> Value {
        let prefix = if self.is_nested { "error." } else { "" };
        let path = |name: &str| format!("{prefix}{name}");
        let mut catalog = json!({
            "errlint": 1,
            "version": "1.0.0",
            "envelope": {
                "slug": path("code"),
                "status": path("status"),
                "retryable": path("retry"),
                "fields": {
                    path("code"): "string",
                    path("message"): "string",
                    path("status"): "integer",
                    path("retry"): "boolean",
                },
            },
        });
        for policy in &self.policies {
            catalog["statuses"][policy.status.to_string()] =
                json!({ "retryable": policy.is_retryable, "headers": ["Trace"] });
            for slug in &policy.slugs {
                catalog["errors"][slug] = json!({ "status": policy.status });
            }
        }
        catalog
    }

    /// `GET /pets` and `PUT /pets` share a response for each status. The fault is planted in that of `faulty_status`.
    pub fn spec(&self, fault: Option<Fault>, faulty_status: u16) -> Value {
        let fields = json!({
            "code": { "type": "string" },
            "message": { "type": "string" },
            "status": { "type": "integer" },
            "retry": { "type": "boolean" },
        });
        let mut spec = json!({ "openapi": "3.1.0" });
        spec["components"]["schemas"]["Error"] =
            self.schema(fields, &["code", "message", "status", "retry"]);
        for policy in &self.policies {
            let status = policy.status;
            let own_fault = if status == faulty_status { fault } else { None };
            spec["components"]["responses"][format!("R{status}")] =
                self.response(policy, own_fault);
            for method in ["get", "put"] {
                spec["paths"]["/pets"][method]["responses"][status.to_string()] =
                    json!({ "$ref": format!("#/components/responses/R{status}") });
            }
        }
        spec
    }

    fn response(&self, policy: &Policy, fault: Option<Fault>) -> Value {
        let stated = self.as_stated(policy, fault);
        let mut response = json!({
            "headers": { "trace": {} },
            "content": { "application/json": self.media(&stated) },
            "x-error-slugs": null,
        });
        if self.naming == Naming::Extension {
            response["x-error-slugs"] = json!(stated.slugs);
        }
        match fault {
            Some(Fault::ForeignBody) => {
                let schema = json!({ "properties": { "other": {} } });
                response["content"]["application/json"] = json!({ "schema": schema });
            }
            Some(Fault::NoBody) => response["content"]["application/json"] = json!({}),
            Some(Fault::WrongMediaType) => {
                response["content"] = json!({ "text/html": self.media(&stated) })
            }
            Some(Fault::NoHeader) => response["headers"] = json!({ "Other": {} }),
            _ => {}
        }
        response
    }

    /// What the body says, which a fault may make untrue.
    fn as_stated(&self, policy: &Policy, fault: Option<Fault>) -> Policy {
        let mut stated = policy.clone();
        match fault {
            Some(Fault::UnknownSlug) => stated.slugs.push("nobody_knows".to_owned()),
            Some(Fault::SlugOfAnotherStatus) => {
                let higher = self
                    .policies
                    .iter()
                    .find(|other| other.status > policy.status);
                let other = higher.unwrap_or(&self.policies[0]);
                stated.slugs.push(other.slugs[0].clone());
            }
            Some(Fault::WrongStatusInBody) => stated.status += 1,
            Some(Fault::WrongRetryFlag) => stated.is_retryable = !policy.is_retryable,
            _ => {}
        }
        stated
    }

    fn media(&self, stated: &Policy) -> Value {
        let slugs = stated.slugs.iter();
        match self.naming {
            Naming::Enum => {
                json!({ "schema": self.narrowed(stated, json!({ "enum": stated.slugs })) })
            }
            Naming::OneOf => {
                let alternatives: Value = slugs
                    .map(|slug| self.narrowed(stated, json!({ "const": slug })))
                    .collect();
                json!({ "schema": { "oneOf": alternatives } })
            }
            Naming::Examples => {
                let examples: Value = slugs
                    .map(|slug| (slug, self.example(stated, slug)))
                    .collect();
                json!({ "schema": { "$ref": "#/components/schemas/Error" }, "examples": examples })
            }
            Naming::Extension => json!({ "schema": self.narrowed(stated, json!({})) }),
        }
    }

    fn narrowed(&self, stated: &Policy, code: Value) -> Value {
        let fields = json!({
            "code": code,
            "status": { "const": stated.status },
            "retry": { "const": stated.is_retryable },
        });
        json!({ "allOf": [{ "$ref": "#/components/schemas/Error" }, self.schema(fields, &[])] })
    }

    fn example(&self, stated: &Policy, slug: &str) -> Value {
        let fields = json!({
            "code": slug,
            "message": "",
            "status": stated.status,
            "retry": stated.is_retryable,
        });
        if self.is_nested {
            json!({ "value": { "error": fields } })
        } else {
            json!({ "value": fields })
        }
    }

    fn schema(&self, fields: Value, required: &[&str]) -> Value {
        let object = json!({ "required": required, "properties": fields });
        if self.is_nested {
            json!({ "required": ["error"], "properties": { "error": object } })
        } else {
            object
        }
    }
}
