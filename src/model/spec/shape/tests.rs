use super::{Shape, Shapes};
use crate::model::catalog::{Step, Types};
use crate::model::spec::dialect::Dialect;
use crate::model::spec::testing::with_resolver;
use crate::text::syntax::Node;

/// The schema `Body` of a document, compiled.
struct Body<'a> {
    shapes: Shapes<'a>,
    schema: Node<'a>,
    shape: Shape,
}

impl Body<'_> {
    fn values(&self, shape: Shape, field: &str) -> Vec<&str> {
        let facts = self.shapes.facts_at(shape, &[key(field)]);
        facts.values.iter().map(|value| value.text()).collect()
    }

    fn codes(&self) -> Vec<&str> {
        self.values(self.shape, "code")
    }

    fn declares(&self, shape: Shape, field: &str) -> bool {
        self.shapes.facts_at(shape, &[key(field)]).is_declared
    }

    fn with_code(&self, code: &str) -> Shape {
        let path = [key("code")];
        self.shapes
            .narrow_along(self.shape, &path, &path, code)
            .shape
    }
}

fn key(name: &str) -> Step {
    Step::Key(name.into())
}

fn with_body_in(dialect: Dialect, schemas: &str, test: impl FnOnce(&Body<'_>)) {
    with_resolver(schemas, |resolver| {
        let shapes = Shapes::new(resolver, dialect);
        let schema = resolver.root().get("Body").unwrap();
        let shape = shapes.compile(schema);
        test(&Body {
            shapes,
            schema,
            shape,
        });
    });
}

fn with_body(schemas: &str, test: impl FnOnce(&Body<'_>)) {
    with_body_in(Dialect::OpenApi31, schemas, test);
}

const GONE_OR_STALE: &str = "
    Error: { required: [code], properties: { code: { type: string } } }
    Body:
      allOf:
        - $ref: '#/Error'
        - oneOf:
            - properties: { code: { const: gone } }
            - properties: { code: { const: stale }, etag: {} }
";

#[test]
fn a_field_sums_up_all_members_and_branches() {
    with_body(GONE_OR_STALE, |body| {
        let code = body.shapes.facts_at(body.shape, &[key("code")]);
        assert_eq!(code.types, Some(Types::STRING));
        assert!(code.is_declared && code.is_closed);
        assert_eq!(body.codes(), ["gone", "stale"]);
        assert!(body.shapes.requires(body.shape, &key("code")));
        assert_eq!(body.shapes.steps(body.shape), [key("code"), key("etag")]);
    });
}

#[test]
fn a_field_of_one_branch_is_missing_in_the_other() {
    with_body(GONE_OR_STALE, |body| {
        let path = [key("etag")];
        let etag = body.shapes.facts_at(body.shape, &path);
        assert!(etag.is_declared_somewhere && !etag.is_declared);

        let missing = body
            .shapes
            .missing_fields(body.shape, body.schema, &path, &[]);
        let places: Vec<_> = missing.iter().map(|field| field.schema.pointer()).collect();
        assert_eq!(places, ["/Body/allOf/1/oneOf/0"]);
    });
}

#[test]
fn narrowing_keeps_the_branch_with_the_value() {
    with_body(GONE_OR_STALE, |body| {
        assert!(body.declares(body.with_code("stale"), "etag"));
        assert!(!body.declares(body.with_code("gone"), "etag"));
        assert_eq!(body.with_code("in no branch"), body.shape);
    });
}

#[test]
fn asking_again_gives_the_same_shape() {
    with_body(GONE_OR_STALE, |body| {
        let code = body.shapes.child(body.shape, &key("code"));
        let stale = body.with_code("stale");

        assert_eq!(body.shapes.compile(body.schema), body.shape);
        assert_eq!(body.shapes.child(body.shape, &key("code")), code);
        assert_eq!(body.with_code("stale"), stale);
    });
}

#[test]
fn all_of_keeps_the_values_that_every_member_allows() {
    let schemas = "
        Body:
          allOf:
            - properties: { code: { enum: [a, b, c] } }
            - properties: { code: { enum: [b, c, d] } }
    ";
    with_body(schemas, |body| assert_eq!(body.codes(), ["b", "c"]));
}

#[test]
fn all_of_keeps_a_constant_that_the_wider_list_lacks() {
    let schemas = "
        Body:
          allOf:
            - properties: { code: { enum: [gone, stale] } }
            - properties: { code: { const: gnoe } }
    ";
    with_body(schemas, |body| assert_eq!(body.codes(), ["gnoe"]));
}

#[test]
fn a_null_branch_takes_no_field_away() {
    let schemas = "
        Body:
          oneOf:
            - type: 'null'
            - { type: object, required: [code], properties: { code: {} } }
    ";
    with_body(schemas, |body| {
        assert!(body.shapes.facts(body.shape).mentions_null);
        assert!(body.declares(body.shape, "code"));
        assert!(body.shapes.requires(body.shape, &key("code")));
    });
}

#[test]
fn a_discriminator_gives_each_branch_its_value() {
    let schemas = "
        Gone: { properties: { code: {} } }
        Stale: { properties: { code: {}, etag: {} } }
        Body:
          oneOf: [$ref: '#/Gone', $ref: '#/Stale']
          discriminator: { propertyName: code, mapping: { gone: '#/Gone', stale: '#/Stale' } }
    ";
    with_body(schemas, |body| {
        assert_eq!(body.codes(), ["gone", "stale"]);
        assert!(body.declares(body.with_code("stale"), "etag"));
    });
}

#[test]
fn a_subtype_inherits_its_parents_fields_but_not_the_other_subtypes() {
    let schemas = "
        Error:
          properties: { code: {}, message: {} }
          discriminator: { propertyName: code, mapping: { gone: '#/Body', stale: '#/Stale' } }
        Stale: { allOf: [$ref: '#/Error'] }
        Body: { allOf: [$ref: '#/Error'] }
    ";
    with_body(schemas, |body| {
        assert_eq!(body.codes(), ["gone"]);
        assert!(body.declares(body.shape, "message"));
    });
}

#[test]
fn a_mapped_value_without_a_schema_is_named_and_reported() {
    let schemas = "
        Gone: { properties: { code: {} } }
        Body:
          oneOf: [$ref: '#/Gone']
          discriminator: { propertyName: code, mapping: { gone: '#/Gone', lost: '#/Lost' } }
    ";
    with_body(schemas, |body| {
        assert_eq!(body.codes(), ["gone", "lost"]);
        let facts = body.shapes.facts(body.shape);
        let broken: Vec<_> = facts
            .problems
            .iter()
            .map(|problem| problem.node().text())
            .collect();
        assert_eq!(broken, ["#/Lost"]);
    });
}

#[test]
fn schemas_that_are_members_of_each_other_have_the_fields_of_both() {
    let schemas = "
        Other: { allOf: [$ref: '#/Body'], properties: { message: {} } }
        Body: { allOf: [$ref: '#/Other'], properties: { code: {} } }
    ";
    with_body(schemas, |body| {
        assert!(body.declares(body.shape, "code"));
        assert!(body.declares(body.shape, "message"));
        assert!(!body.declares(body.shape, "etag"));
    });
}

#[test]
fn a_field_may_hold_the_schema_that_declares_it() {
    with_body(
        "Body: { properties: { cause: { $ref: '#/Body' } } }",
        |body| {
            let inner = body.shapes.walk(body.shape, &[key("cause"), key("cause")]);
            assert_eq!(inner, body.shape);
        },
    );
}

#[test]
fn a_broken_field_is_found_only_by_asking_about_it() {
    with_body(
        "Body: { properties: { cause: { $ref: gone.yaml } } }",
        |body| {
            assert!(body.shapes.facts(body.shape).problems.is_empty());
            assert!(body.shapes.facts_at(body.shape, &[key("cause")]).is_unknown);
        },
    );
}

#[test]
fn keywords_beside_a_reference_apply_from_3_1_on() {
    let schemas = "
        Code: { enum: [gone, stale] }
        Body: { properties: { code: { $ref: '#/Code', enum: [gone] } } }
    ";
    with_body_in(Dialect::OpenApi31, schemas, |body| {
        assert_eq!(body.codes(), ["gone"])
    });
    with_body_in(Dialect::OpenApi30, schemas, |body| {
        assert_eq!(body.codes(), ["gone", "stale"]);
        let ignored = body.shapes.ignored_within(body.shape, &[key("code")]);
        let keys: Vec<_> = ignored.iter().map(|keyword| keyword.key.text()).collect();
        assert_eq!(keys, ["enum"]);
    });
}
