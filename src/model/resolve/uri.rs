//! The parts of RFC 3986 that a `$ref` needs.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

/// Undoes percent-encoding. A `%` that starts no escape is kept.
pub fn decode(text: &str) -> Cow<'_, str> {
    if text.contains('%') {
        percent_decode_str(text).decode_utf8_lossy()
    } else {
        Cow::Borrowed(text)
    }
}

/// Whether it starts with a scheme or a host.
pub fn is_absolute(reference: &str) -> bool {
    if reference.starts_with("//") {
        return true;
    }
    reference
        .split_once(':')
        .is_some_and(|(scheme, _)| is_scheme(scheme))
}

/// One letter is a Windows drive. A dot is not allowed either, so `a.yaml:b` names a file.
fn is_scheme(text: &str) -> bool {
    text.len() > 1
        && text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-'))
}

/// `reference` as seen from `base`. The result is relative if both are.
pub fn join(base: &str, reference: &str) -> String {
    if reference.is_empty() {
        return base.to_owned();
    }
    if is_absolute(reference) {
        return reference.to_owned();
    }
    let (origin, base_path) = base.split_at(origin_length(base));
    if reference.starts_with('/') {
        return format!("{origin}{reference}");
    }
    // `https://example.com` means `https://example.com/`.
    let base_path = if base_path.is_empty() && !origin.is_empty() {
        "/"
    } else {
        base_path
    };
    format!("{origin}{}", join_paths(base_path, reference))
}

/// The length of the scheme and the host, as in `https://example.com`. 0 if there is no host.
fn origin_length(uri: &str) -> usize {
    let Some(slashes) = uri.find("//") else {
        return 0;
    };
    let host_start = slashes + "//".len();
    match uri[host_start..].find('/') {
        Some(host_length) => host_start + host_length,
        None => uri.len(),
    }
}

/// Puts `relative` in the place of the last segment of `base`.
fn join_paths(base: &str, relative: &str) -> String {
    let mut segments: Vec<&str> = base.split('/').collect();
    segments.pop();
    for segment in relative.split('/') {
        match segment {
            "." => {}
            ".." => go_up(&mut segments),
            name => segments.push(name),
        }
    }
    segments.join("/")
}

fn go_up(segments: &mut Vec<&str>) {
    match segments.last().copied() {
        // The empty segment before a path's first slash is the root, which has no parent.
        Some("") => {}
        // A relative path may lead above the place where it starts.
        None | Some("..") => segments.push(".."),
        Some(_) => {
            segments.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_escapes_are_decoded() {
        assert_eq!(decode("caf%C3%A9%20menu"), "café menu");
        assert_eq!(decode("100%+more"), "100%+more");
    }

    #[test]
    fn a_reference_is_absolute_if_it_has_a_scheme_or_a_host() {
        for text in [
            "https://a.test/b",
            "urn:error",
            "git+ssh://a.test",
            "//a.test",
        ] {
            assert!(is_absolute(text), "{text}");
        }
        for text in ["", "a.yaml", "/a.yaml", "C:/a.yaml", "a.yaml:b", "a/b:c"] {
            assert!(!is_absolute(text), "{text}");
        }
    }

    #[test]
    fn a_reference_is_joined_to_a_url() {
        for (reference, expected) in [
            ("", "https://a.test/v1/errors/gone"),
            ("busy", "https://a.test/v1/errors/busy"),
            ("./busy", "https://a.test/v1/errors/busy"),
            ("../pets/cat", "https://a.test/v1/pets/cat"),
            ("../../../../top", "https://a.test/top"),
            ("/v2/gone", "https://a.test/v2/gone"),
            ("urn:gone", "urn:gone"),
        ] {
            let joined = join("https://a.test/v1/errors/gone", reference);
            assert_eq!(joined, expected, "{reference}");
        }
    }

    #[test]
    fn a_host_without_a_path_stands_for_its_root() {
        assert_eq!(join("https://a.test", "gone"), "https://a.test/gone");
        assert_eq!(join("https://a.test", "../gone"), "https://a.test/gone");
    }

    #[test]
    fn a_relative_base_gives_a_relative_result() {
        assert_eq!(join("", "gone"), "gone");
        assert_eq!(join("errors/gone", "busy"), "errors/busy");
        assert_eq!(join("errors/gone", "../../../top"), "../../top");
    }
}
