//! Reads JSON as pages show it: with comments, `...`, missing commas and bare keys. No parser
//! takes all that, and only the fields are needed, so this just follows brackets and colons.

use std::ops::Range;

use crate::draft::import::block::Text;
use crate::draft::import::words::pattern::Pattern;
use crate::model::catalog::{FieldPath, Step, Types};

const MAX_DEPTH: usize = 4;
const MAX_FIELDS: usize = 200;

static TOKEN: Pattern = Pattern::new(concat!(
    r#"["“](?<string>(?:[^"”\\\n]|\\.)*)["”]|'(?<single_quoted>[^'\n]*)'"#,
    r"|(?<comment>//.*|# .*)|(?<mark>[{}\[\]:,])",
    r#"|(?<bare><[^>\n]*>|[^\s{}\[\]:,"]+)"#,
));

/// In a program, only an object with quoted keys is a body. Alone, any is.
static OBJECT_START: Pattern = Pattern::new(concat!(
    r#"(?:\[\s*)?\{(?:\s|//.*|\.\.\.,?)*["“][^"”\n]+["”]\s*:"#,
    r#"|\A\{\s*'?\w+'?\s*:"#,
));

pub struct SampleField {
    pub path: FieldPath,
    pub types: Types,
    /// Without quotes. Empty for an object or a list.
    pub value: Text,
}

pub struct Object {
    /// In the code's words.
    pub span: Range<usize>,
    pub fields: Vec<SampleField>,
}

pub fn objects_in(code: &Text) -> Vec<Object> {
    let mut objects = Vec::new();
    let mut end = 0;
    for found in OBJECT_START.all_matches(&code.words) {
        if found.span().start >= end {
            let object = scan(code, found.span().start);
            end = object.span.end;
            objects.push(object);
        }
    }
    objects
}

fn scan(code: &Text, start: usize) -> Object {
    let mut scanner = Scanner::default();
    let mut end = code.words.len();
    for token in TOKEN.all_matches(&code.words[start..]) {
        let offset = code.offset + start + token.span().start;
        match token.get("mark") {
            "{" => scanner.open(Types::OBJECT),
            "[" => scanner.open(Types::ARRAY),
            "}" | "]" => scanner.close(),
            ":" => scanner.key = scanner.last_word.take(),
            "," => scanner.key = None,
            _ if !token.get("comment").is_empty() => {}
            _ => match token.get("bare") {
                "" => scanner.word(
                    Text::new(offset, token.either("string", "single_quoted")),
                    Types::STRING,
                ),
                bare => scanner.word(Text::new(offset, bare), types_of_bare(bare)),
            },
        }
        if scanner.open.is_empty() {
            end = start + token.span().end;
            break;
        }
    }
    Object {
        span: start..end,
        fields: scanner.fields,
    }
}

fn types_of_bare(word: &str) -> Types {
    match word {
        "true" | "false" | "True" | "False" => Types::BOOLEAN,
        "null" | "None" => Types::NULL,
        _ if word.parse::<i64>().is_ok() => Types::INTEGER,
        _ if word.parse::<f64>().is_ok() => Types::NUMBER,
        _ => Types::ANY,
    }
}

#[derive(Default)]
struct Scanner {
    fields: Vec<SampleField>,
    /// The innermost is last.
    open: Vec<Container>,
    /// It is a key if a colon follows.
    last_word: Option<String>,
    /// The key whose value comes next.
    key: Option<String>,
}

struct Container {
    /// `None` if it lies too deep, or has no key.
    path: Option<FieldPath>,
    types: Types,
}

impl Scanner {
    fn open(&mut self, types: Types) {
        let path = if self.open.is_empty() {
            Some(FieldPath::default())
        } else {
            self.add_value(Text::default(), types)
        };
        self.open.push(Container { path, types });
    }

    fn close(&mut self) {
        self.open.pop();
        self.key = None;
    }

    fn word(&mut self, word: Text, types: Types) {
        if self.key.is_some() {
            self.add_value(word, types);
        } else {
            self.last_word = Some(word.words);
        }
    }

    fn add_value(&mut self, value: Text, types: Types) -> Option<FieldPath> {
        let key = self.key.take();
        let container = self.open.last()?;
        let step = if container.types == Types::ARRAY {
            Step::Items
        } else {
            Step::Key(key.filter(|key| !key.is_empty())?.as_str().into())
        };
        let path = container.path.as_ref()?.join(step);
        if path.steps().len() > MAX_DEPTH || self.fields.len() >= MAX_FIELDS {
            return None;
        }
        self.fields.push(SampleField {
            path: path.clone(),
            types,
            value,
        });
        Some(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fields(code: &str) -> Vec<String> {
        let objects = objects_in(&Text::new(0, code));
        let fields = objects.iter().flat_map(|object| &object.fields);
        fields
            .map(|field| format!("{}={}", field.path, field.value.words))
            .collect()
    }

    #[test]
    fn comments_dots_and_missing_commas_are_forgiven() {
        let code = "{\n \"a\": \"x\" // why: so\n \"b\": [{\"c\": 1}, ...],\n ...\n \"d\": <id>, }";
        assert_eq!(fields(code), ["a=x", "b=", "b[]=", "b[].c=1", "d=<id>"]);
    }

    #[test]
    fn one_piece_of_code_may_show_several_bodies() {
        assert_eq!(
            fields("404\n{\"a\": 1}\n409\n{\"a\": \"}\"}"),
            ["a=1", "a=}"]
        );
    }

    #[test]
    fn bare_keys_count_only_in_an_object_that_stands_alone() {
        assert_eq!(fields("{ code: 'gone' }"), ["code=gone"]);
        assert_eq!(fields("throw new Error({ code: 'gone' })"), [""; 0]);
    }
}
