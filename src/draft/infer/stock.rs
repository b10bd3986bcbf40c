//! Recognises stock bodies: those that a framework or a gateway writes, and nobody chose.

use std::collections::BTreeMap;

use super::body::BodyField;
use super::groups::BodyGroup;
use super::values::ValueKind;
use crate::draft::document::StockBody;
use crate::model::catalog::{Field, FieldPath, Step, Types};
use crate::model::http::StatusKey;

/// What is answered before a request reaches the API's own code, or after that has crashed.
const GATEWAY_STATUSES: [u16; 13] = [
    401, 403, 405, 406, 408, 413, 414, 415, 429, 500, 502, 503, 504,
];

/// The top-level fields, sorted, that frameworks and gateways send unless they are told otherwise.
/// Some teams choose the same, so a layout alone proves nothing.
#[rustfmt::skip]
const DEFAULT_LAYOUTS: &[&[&str]] = &[
    &["detail"], &["error"], &["message"], &["Message"], &["fault"],
    &["message", "statusCode"], &["error", "message", "statusCode"],
    &["error", "path", "status", "timestamp"], &["error", "message", "path", "status", "timestamp"],
    &["detail", "extra", "status_code"], &["errors", "message"], &["code", "details", "message"],
    &["detail", "instance", "status", "title", "type"],
    &["detail", "errors", "instance", "status", "title", "type"],
    &["status", "title", "traceId", "type"], &["errors", "status", "title", "traceId", "type"],
];

impl BodyGroup<'_> {
    /// FastAPI adds this to every operation that takes a parameter.
    pub fn is_generated_validation_error(&self) -> bool {
        let paths = ["detail[].loc", "detail[].msg"].map(FieldPath::parse);
        let has_fields = |fields: &dyn Fn(&FieldPath) -> bool| paths.iter().flatten().all(fields);
        let uses = self.uses_where(|body| has_fields(&|path| body.fields.contains_key(path)));
        uses > 0 && self.is_two_thirds(uses)
    }

    pub fn has_default_layout(&self) -> bool {
        DEFAULT_LAYOUTS.contains(&self.top_names().as_slice())
    }

    /// Whether it has the slug that `carrier` has at `path`: a field of the same kind, whose values
    /// may be codes.
    pub fn carries(&self, path: &FieldPath, carrier: &Self) -> bool {
        let declared = carrier.fields_at(path).find(|field| field.is_declared);
        for field in self.fields_at(path) {
            let is_other_kind = field.is_declared
                && declared.is_some_and(|slug| slug.is_number() != field.is_number());
            let mut kinds = field.values.iter().map(|value| ValueKind::of(value));
            let has_only_statuses =
                !field.values.is_empty() && kinds.all(|kind| kind == ValueKind::Status);
            if !is_other_kind && !has_only_statuses {
                return true;
            }
        }
        false
    }

    fn fields_at(&self, path: &FieldPath) -> impl Iterator<Item = &BodyField> {
        self.bodies
            .iter()
            .filter_map(move |body| body.fields.get(path))
    }

    /// Whether nine uses in ten are under a status that gateways answer.
    pub fn is_under_gateway_statuses(&self) -> bool {
        let mut uses = self.uses_by_status();
        uses.retain(|status, _| is_gateway_status(*status));
        uses.values().sum::<usize>() * 10 >= self.uses * 9
    }

    /// Whether it is repeated under a few statuses, as a framework's own checks are.
    pub fn is_confined(&self) -> bool {
        let mut statuses = self.uses_by_status();
        statuses.retain(|status, _| !is_gateway_status(*status));
        self.uses > 1 && statuses.len() <= 2
    }

    /// Whether it is the usual body, among `all`, of the statuses that it is under.
    pub fn is_usual_under_its_statuses(&self, all: &Self) -> bool {
        let own = self.uses_by_status();
        let mut under_them = all.uses_by_status();
        under_them.retain(|status, _| own.contains_key(status));
        self.uses * 3 >= under_them.values().sum::<usize>() * 2
    }

    /// What a catalog must say to accept all these bodies, which have one layout.
    fn as_stock_body(&self) -> StockBody {
        let mut fields = Vec::new();
        for name in self.top_names() {
            let path = FieldPath::default().join(Step::Key(name.into()));
            let mut field = Field::required(path.clone(), Types::NONE);
            for body in &self.bodies {
                // The top of a list has no such field.
                let Some(own) = body.fields.get(&path) else {
                    return StockBody::Any;
                };
                field.required &= own.is_required;
                field.types = field.types.with(own.types.unwrap_or(Types::ANY));
            }
            // An optional field may always be null.
            if !field.required && field.types != Types::ANY && field.types != Types::NULL {
                field.types = field.types.without(Types::NULL);
            }
            fields.push(field);
        }
        if fields.is_empty() {
            StockBody::Any
        } else {
            StockBody::Fields(fields)
        }
    }
}

/// The `other_envelope` of each status. Each group has one layout.
pub fn stock_bodies_by_status(groups: &[BodyGroup<'_>]) -> BTreeMap<StatusKey, StockBody> {
    let mut by_status = BTreeMap::new();
    for group in groups {
        let body = group.as_stock_body();
        for (status, uses) in group.uses_by_status() {
            // Once under another status, it is a mistake of the spec's.
            if uses == 1 && !is_gateway_status(status) && !group.is_generated_validation_error() {
                continue;
            }
            // A status has only one other envelope, so for two it must accept any.
            if by_status.insert(status, body.clone()).is_some() {
                by_status.insert(status, StockBody::Any);
            }
        }
    }
    by_status
}

fn is_gateway_status(key: StatusKey) -> bool {
    key == StatusKey::Class(5)
        || key
            .exact()
            .is_some_and(|status| GATEWAY_STATUSES.contains(&status.code()))
}
