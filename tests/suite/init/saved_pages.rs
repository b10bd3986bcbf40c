//! A page gives the same slugs, and its findings the same lines, however it was saved.

use crate::support::*;

/// Each has `conflict` under the wrong status on its third line.
const PAGES: [(&str, &str); 6] = [
    (
        "errors.md",
        "| Code | Status |\n|---|---|\n| conflict | 410 |\n| not_found | 404 |\n",
    ),
    (
        "errors.mdx",
        "<Errors>\n  <Error name=\"conflict\">\n    **Status:** 410\n  </Error>\n  <Error name=\"not_found\" />\n</Errors>\n",
    ),
    (
        "errors.html",
        "<table><tr><th>Code<th>Status\n<tr><td>conflict\n<td>410\n<tr><td>not_found<td>404\n",
    ),
    (
        "errors.rst",
        "- ``not_found`` (404): Gone é\n\n- ``conflict`` (410): Taken\n",
    ),
    (
        "errors.csv",
        "code,status,title\nnot_found,404,Perdu é\nconflict,410,Pris\n",
    ),
    (
        "errors.txt",
        "Code Status Meaning\nnot_found 404 Perdu é\nconflict 410 Pris\n",
    ),
];

fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    vec![
        text.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n").into(),
        text.replace(" 4", "\u{a0}4").into(),
        text.replace("not_found", "\u{200b}not_found").into(),
        format!("\u{feff}{}", text.trim_end()).into(),
        utf16(&text.replace('\n', "\r\n")),
        windows_1252(text),
    ]
}

#[test]
fn a_wrong_status_is_found_at_its_line() {
    for (name, text) in PAGES {
        for bytes in ways_to_save(text) {
            let catalog = catalog_with(format!("sources: [{{ files: {name} }}]"));
            let project = Project::new().with("errors.yaml", catalog);
            project.write_bytes(name, &bytes);

            let report = project.report("check errors.yaml");

            let saved = String::from_utf8_lossy(&bytes);
            assert_eq!(
                report.places(),
                [format!("status-mismatch {name}:3")],
                "{saved:?}"
            );
        }
    }
}
