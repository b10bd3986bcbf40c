//! Runs the real binary in a folder of its own.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_errlint");
pub const CONTRACTS: [&str; 5] = [
    "flat-optional-code",
    "flat-with-extras",
    "nested-by-status",
    "nested-retryable",
    "problem-details",
];

pub const CATALOG: &str = "errlint: 1
envelope:
  slug: code
  fields: { code: string, message: string }
statuses:
  4XX: { retryable: false }
  5XX: { retryable: true }
errors:
  not_found: { status: 404 }
  conflict: { status: 409 }
";

/// The envelope of `CATALOG`, as a schema on one line.
pub const ENVELOPE: &str = "{ type: object, required: [code, message], properties: { code: { type: string }, message: { type: string } } }";

/// A response on one line.
pub fn response(schema: &str) -> String {
    format!("{{ description: x, content: {{ application/json: {{ schema: {schema} }} }} }}")
}

/// The envelope, narrowed to one slug.
pub fn naming(slug: &str) -> String {
    format!("{{ allOf: [{ENVELOPE}, {{ properties: {{ code: {{ enum: [{slug}] }} }} }}] }}")
}

/// A spec whose `GET /a` has these responses, one on each line from line 8, and `rest` after them.
pub fn spec(version: &str, responses: &[(&str, &str)], rest: &str) -> String {
    let lines: String = responses
        .iter()
        .map(|(key, response)| format!("        {key}: {response}\n"))
        .collect();
    format!(
        "openapi: {version}\ninfo: {{ title: T, version: 1.0.0 }}\npaths:\n  /a:\n    get:\n      responses:\n        200: {{ description: ok }}\n{lines}{rest}\n"
    )
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn fixture(name: &str) -> PathBuf {
    repository().join("fixtures").join(name)
}

pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    entries
        .filter(|path| path.is_file())
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect()
}

pub fn yaml(text: &str) -> Value {
    serde_json::to_value(
        serde_yaml::from_str::<serde_yaml::Value>(text)
            .map(|mut value| value.apply_merge().map(|()| value))
            .unwrap()
            .unwrap(),
    )
    .unwrap()
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
        let feeder = std::thread::spawn(move || _ = stdin.write_all(&input));
        let output = child.wait_with_output().unwrap();
        feeder.join().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self {
            code: output
                .status
                .code()
                .unwrap_or_else(|| panic!("{command:?} was killed: {stderr}")),
            stdout,
            stderr,
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}\n{}", self.stdout, self.stderr);
        self
    }

    /// On standard output or standard error.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "{text:?} is not in:\n{}\n{}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn report(&self) -> Report {
        Report(
            serde_json::from_str(&self.stdout)
                .unwrap_or_else(|error| panic!("{error}: {}\n{}", self.stdout, self.stderr)),
        )
    }
}

/// `arguments` are split at spaces; `\u{a0}` stands for a space within one.
pub fn errlint(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.current_dir(folder).args(
        arguments
            .split(' ')
            .filter(|word| !word.is_empty())
            .map(|word| word.replace('\u{a0}', " ")),
    );
    command
}

pub fn run_in(folder: &Path, arguments: &str) -> Ran {
    Ran::of(&mut errlint(folder, arguments), b"")
}

#[track_caller]
pub fn report_in(folder: &Path, arguments: &str) -> Report {
    run_in(folder, &format!("{arguments} --format json")).report()
}

pub struct Project {
    pub path: PathBuf,
    _keep: tempfile::TempDir,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::Builder::new()
            .prefix("errlint test ")
            .tempdir()
            .unwrap();
        let project = Self {
            path: folder.path().canonicalize().unwrap(),
            _keep: folder,
        };
        files
            .iter()
            .for_each(|(name, text)| project.write(name, text));
        project
    }

    /// With `CATALOG`.
    pub fn of_spec(spec: &str) -> Self {
        Self::new(&[("errors.yaml", CATALOG), ("openapi.yaml", spec)])
    }

    pub fn copy_of(folder: &Path) -> Self {
        let project = Self::new(&[]);
        files_under(folder).iter().for_each(|file| {
            project.write(file.strip_prefix(folder).unwrap(), fs::read(file).unwrap())
        });
        project
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path.join(name)).unwrap()
    }

    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{old:?} is not in {name}");
        self.write(name, text.replacen(old, new, 1));
    }

    pub fn run(&self, arguments: &str) -> Ran {
        run_in(&self.path, arguments)
    }

    #[track_caller]
    pub fn report(&self, arguments: &str) -> Report {
        report_in(&self.path, arguments)
    }

    /// Of `openapi.yaml`.
    #[track_caller]
    pub fn check(&self) -> Report {
        self.report("check openapi.yaml")
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>, arguments: &[&str]) -> Ran {
        Ran::of(
            Command::new(program)
                .current_dir(&self.path)
                .args(arguments),
            b"",
        )
    }

    #[track_caller]
    pub fn git(&self, arguments: &str) -> Ran {
        let identity = "-c user.name=errlint -c user.email=errlint@example.com -c commit.gpgsign=false -c init.defaultBranch=main";
        self.command(
            "git",
            &identity
                .split(' ')
                .chain(arguments.split(' '))
                .collect::<Vec<_>>(),
        )
        .exits(0)
    }

    pub fn commit(&self) {
        for arguments in ["init -q", "add -A", "commit -qm change"] {
            self.git(arguments);
        }
    }
}

#[derive(Debug)]
pub struct Report(pub Value);

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

impl Report {
    pub fn findings(&self) -> &[Value] {
        self.0["findings"].as_array().unwrap()
    }

    pub fn of(&self, rule: &str) -> Vec<&Value> {
        self.findings()
            .iter()
            .filter(|finding| finding["rule"] == rule)
            .collect()
    }

    pub fn rules(&self) -> Vec<&str> {
        self.findings()
            .iter()
            .map(|finding| text(&finding["rule"]))
            .collect()
    }

    /// "rule file:line".
    pub fn places(&self) -> Vec<String> {
        self.findings()
            .iter()
            .map(|finding| {
                format!(
                    "{} {}:{}",
                    text(&finding["rule"]),
                    text(&finding["location"]["file"]),
                    finding["location"]["line"]
                )
            })
            .collect()
    }

    /// "rule operation status".
    pub fn uses(&self) -> BTreeSet<String> {
        let of = |finding: &Value| {
            let uses = finding["uses"].as_array().unwrap().iter();
            uses.map(|used| {
                format!(
                    "{} {} {}",
                    text(&finding["rule"]),
                    text(&used["operation"]),
                    text(&used["status"])
                )
                .trim_end()
                .to_owned()
            })
            .collect::<Vec<_>>()
        };
        self.findings().iter().flat_map(of).collect()
    }

    pub fn count(&self, key: &str) -> u64 {
        self.0["summary"][key].as_u64().unwrap()
    }

    #[track_caller]
    pub fn is_clean(&self) {
        assert!(self.findings().is_empty(), "{:#}", self.0["findings"]);
    }
}

#[track_caller]
pub fn assert_valid(schema: &Value, value: &Value) {
    let validator = jsonschema::validator_for(schema).unwrap();
    let errors: Vec<String> = validator
        .iter_errors(value)
        .map(|error| format!("{}: {error}", error.instance_path()))
        .collect();
    assert!(errors.is_empty(), "{errors:#?}");
}

pub fn schema(kind: &str) -> Value {
    run_in(repository(), &format!("schema {kind}"))
        .exits(0)
        .report()
        .0
}

/// The catalog that `init` drafts.
pub fn draft(folder: &Path, arguments: &str) -> Value {
    yaml(
        &run_in(folder, &format!("init {arguments} --output -"))
            .exits(0)
            .stdout,
    )
}

/// "slug 404", for each error of a catalog, in the order of the slugs.
pub fn pairings(catalog: &Value) -> Vec<String> {
    let errors = catalog["errors"].as_object().into_iter().flatten();
    let pairs = errors.map(|(slug, error)| {
        error
            .get("status")
            .map_or(slug.clone(), |status| format!("{slug} {status}"))
    });
    pairs.collect::<BTreeSet<_>>().into_iter().collect()
}

/// A catalog with a `<script>`, quotes and comment ends wherever text can stand, and slugs that are no identifiers.
pub const AWKWARD_CATALOG: &str = r#"errlint: 1
envelope:
  slug: error-code
  fields:
    error-code: string
    class: { type: string|null, description: "*/ <b>bold</b> | \"\"\"" }
    details[].why: string?
statuses: { 4XX: { retryable: false }, 429: { retryable: true } }
errors:
  __proto__: { status: 400 }
  "9 lives|<i>": { status: 400, cause: "[link](javascript:alert(1)) `</code><img src=x>`" }
  not-found:
    status: 404
    title: "<script>window.pwned = 1</script> */ \"\"\" \\"
    description: "line one\n\n# not a heading\n{{ 1 + 1 }}"
    fields: { "it's": integer }
  not.found: { status: [404, 410], deprecated: true, replaced_by: not-found }
  slow: { status: 429, headers: [Retry-After] }
"#;

/// A spec with an operation for each response in `components.json`: the first that it is for, if it names any.
pub fn user_of_components(components: &Value) -> Value {
    let mut paths = serde_json::json!({});
    for (name, response) in components["components"]["responses"].as_object().unwrap() {
        let own = text(&response["description"])
            .split('`')
            .nth(1)
            .and_then(|operation| operation.split_once(' '));
        let (method, path) = own
            .map_or(("get".to_owned(), format!("/{name}")), |(method, path)| {
                (method.to_lowercase(), path.to_owned())
            });
        let key = name
            .get(5..8)
            .filter(|digits| digits.parse::<u16>().is_ok())
            .unwrap_or("default");
        let reference = format!("components.json#/components/responses/{name}");
        paths[path][method] = serde_json::json!({ "responses": { "200": { "description": "ok" }, key: { "$ref": reference } } });
    }
    serde_json::json!({ "openapi": components["openapi"], "info": { "title": "T", "version": "1" }, "paths": paths })
}

/// Something that `.ci/install-tools` installs.
pub fn tool(path: &str) -> String {
    let path = repository().join("target/tools").join(path);
    assert!(
        path.exists(),
        "{} is missing: run .ci/install-tools",
        path.display()
    );
    path.display().to_string()
}
