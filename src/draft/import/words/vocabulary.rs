//! The words that APIs use for errors, for successes and for the fields of a body. Slugs are
//! nearly always English, even on a page that is not.

use heck::ToSnakeCase;

use crate::text::words::fold;

/// They count anywhere in a slug, so also in `NOTFOUND`.
#[rustfmt::skip]
const ERROR_STEMS: &[&str] = &[
    "abort", "already", "blocked", "cannot", "conflict", "corrupt", "declin", "denied", "disabled",
    "duplicat", "error", "exceed", "exception", "exhaust", "exist", "expired", "fail", "forbid",
    "frozen", "illegal", "incorrect", "insufficient", "internal", "invalid", "limit", "locked",
    "malformed", "mismatch", "missing", "nosuch", "notfound", "overload", "permission", "quota",
    "refused", "reject", "required", "restrict", "revoked", "suspend", "throttl", "timeout",
    "toomany", "unable", "unauth", "unavailable", "unexpected", "unknown", "unprocessable",
    "unreachable", "unsupported", "validation", "violat", "wrong",
];

/// They count only as whole words, so not in `notify` or `tool`.
#[rustfmt::skip]
const ERROR_WORDS: &[&str] = &[
    "bad", "busy", "empty", "err", "full", "gone", "no", "not", "out", "stale", "taken", "too",
];

#[rustfmt::skip]
const SUCCESSES: &[&str] = &[
    "ok", "success", "succeeded", "successful", "noerror", "none", "成功", "请求成功", "操作成功",
    "성공", "正常",
];

/// Without separators.
#[rustfmt::skip]
const FIELD_NAMES: &[&str] = &[
    "code", "correlationid", "data", "description", "detail", "details", "docurl", "error",
    "errorcode", "errordescription", "errordetails", "errorid", "errormessage", "errors",
    "errortype", "erroruri", "field", "instance", "message", "meta", "msg", "param", "path",
    "reason", "requestid", "retryable", "retryafter", "status", "statuscode", "success",
    "timestamp", "title", "traceid", "type",
];

/// What authors write in a sample where any slug could stand. Without separators.
#[rustfmt::skip]
const PLACEHOLDER_PARTS: &[&str] = &[
    "a", "an", "api", "case", "code", "const", "constant", "description", "enum", "err", "error",
    "example", "here", "human", "id", "identifier", "key", "kind", "machine", "message", "my",
    "name", "of", "readable", "reason", "screaming", "short", "slug", "snake", "some", "specific",
    "stable", "str", "string", "the", "type", "unique", "upper", "uri", "value", "x", "xx", "xxx",
    "xxxx", "xyz", "your",
];

/// What a sample has for the first part of a slug, as in `DOMAIN.CODE`.
const PLACEHOLDER_GROUPS: [&str; 5] = ["category", "domain", "module", "namespace", "prefix"];

pub fn sounds_like_error(text: &str) -> bool {
    let folded = fold(text);
    if ERROR_STEMS.iter().any(|stem| folded.contains(stem)) {
        return true;
    }
    let words = text.to_snake_case();
    words.split('_').any(|word| ERROR_WORDS.contains(&word))
}

/// Such as `OK`, or the code 0.
pub fn means_success(text: &str) -> bool {
    let is_zero = !text.is_empty() && text.bytes().all(|byte| byte == b'0');
    is_zero || SUCCESSES.contains(&fold(text).as_str())
}

/// Such as `request_id` or `error.code`.
pub fn is_usual_field(name: &str) -> bool {
    let last_step = name.rsplit('.').next().unwrap_or(name);
    FIELD_NAMES.contains(&fold(last_step).as_str())
}

/// Such as `ERROR_CODE` or `https://example.com/errors/machine-readable-code`.
pub fn is_placeholder(value: &str) -> bool {
    let last_step = value.rsplit(['/', '#']).next().unwrap_or(value);
    let words = last_step.to_snake_case();
    // Real APIs have this one.
    if words == "api_error" {
        return false;
    }
    words.contains("xxx")
        || PLACEHOLDER_GROUPS.contains(&words.strip_suffix("_code").unwrap_or(""))
        || words
            .split('_')
            .all(|word| PLACEHOLDER_PARTS.contains(&word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_words_count_only_whole() {
        for slug in ["no_ticket", "TooLate", "MANIFESTUNKNOWN", "out-of-stock"] {
            assert!(sounds_like_error(slug), "{slug}");
        }
        for name in ["notify", "tool_name", "login.password", "terrain"] {
            assert!(!sounds_like_error(name), "{name}");
        }
    }

    #[test]
    fn a_placeholder_has_only_words_about_codes() {
        for value in [
            "ERROR_CODE",
            "ErrorName",
            "https://a.example/error-type",
            "E_XXX",
            "DOMAIN.CODE",
        ] {
            assert!(is_placeholder(value), "{value}");
        }
        for value in ["invalid_code", "api_error", "E1001"] {
            assert!(!is_placeholder(value), "{value}");
        }
    }
}
