//! The parts of RFC 3986 and RFC 6901 that a `$ref` needs.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use crate::text::syntax::Node;

pub fn decode(text: &str) -> Cow<'_, str> {
    if text.contains('%') {
        percent_decode_str(text).decode_utf8_lossy()
    } else {
        Cow::Borrowed(text)
    }
}

/// A scheme has two letters or more, which tells it from a Windows drive.
pub fn is_absolute(reference: &str) -> bool {
    let is_scheme = |scheme: &str| {
        scheme.len() > 1
            && scheme
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"+-".contains(&byte))
    };
    reference.starts_with("//")
        || reference
            .split_once(':')
            .is_some_and(|(scheme, _)| is_scheme(scheme))
}

/// `reference` as seen from `base`. The result is relative if both are.
pub fn join(base: &str, reference: &str) -> String {
    if reference.is_empty() {
        return base.to_owned();
    }
    if is_absolute(reference) {
        return reference.to_owned();
    }
    let path_start = base.find("//").map_or(0, |at| {
        base[at + 2..]
            .find('/')
            .map_or(base.len(), |slash| at + 2 + slash)
    });
    let (origin, path) = base.split_at(path_start);
    if reference.starts_with('/') {
        return format!("{origin}{reference}");
    }
    let mut segments: Vec<&str> = path.split('/').collect();
    segments.pop();
    if segments.is_empty() && !origin.is_empty() {
        segments.push("");
    }
    for segment in reference.split('/') {
        match (segment, segments.last()) {
            (".", _) | ("..", Some(&"")) => {}
            ("..", Some(last)) if *last != ".." => {
                segments.pop();
            }
            _ => segments.push(segment),
        }
    }
    format!("{origin}{}", segments.join("/"))
}

/// One step of a JSON Pointer. Tools differ on whether they percent-encode, so both readings are tried.
pub fn step<'a>(node: Node<'a>, token: &str) -> Option<Node<'a>> {
    if node.is_list() {
        return node.items().nth(token.parse().ok()?);
    }
    let lookup = |token: &str| match token.contains('~') {
        true => node.get(&token.replace("~1", "/").replace("~0", "~")),
        false => node.get(token),
    };
    lookup(&decode(token)).or_else(|| lookup(token))
}
