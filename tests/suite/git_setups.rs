//! `--against` in every way that git is used. Each set-up gets a breaking change and a harmless one.

#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::legacy::*;

/// The scripts start beside `repo`, which holds `api` and is no repository yet. `change DIR` edits the contract in DIR.
const PRELUDE: &str = r#"set -eu
commit() { git -C "$1" init -q -b main; git -C "$1" add -A; git -C "$1" commit -q --allow-empty -m change; }
change() { for file in "$1"/*.yaml; do sed "$EDIT" "$file" > "$HOME/edited"; cat "$HOME/edited" > "$file"; done; }
two_commits() { commit "$1"; change "$2"; commit "$1"; git -C "$1" config uploadpack.allowFilter true; }
hook() { mkdir -p "$(dirname "$1")"; printf '#!/bin/sh\n%s\n' "$2" > "$1"; chmod +x "$1"; }
api_as_submodule() { mv repo/api api; commit api; commit repo; git -C repo submodule -q add "file://$HOME/api" api; commit repo; }
"#;

struct Setup {
    name: &'static str,
    prepare: &'static str,
    /// It may be run a second time, after the command that errlint's help names.
    check: &'static str,
    /// What errlint must say before that command has run.
    obstacle: Option<&'static str>,
}

const fn setup(name: &'static str, prepare: &'static str, check: &'static str) -> Setup {
    Setup {
        name,
        prepare,
        check,
        obstacle: None,
    }
}

const fn blocked(name: &'static str, prepare: &'static str, obstacle: &'static str) -> Setup {
    Setup {
        name,
        prepare,
        check: "cd clone; errlint check --against HEAD^",
        obstacle: Some(obstacle),
    }
}

const IN_REPO: &str = "cd repo; errlint check --against HEAD^";
const IN_CLONE: &str = "cd clone; errlint check --against HEAD^";

const SETUPS: &[Setup] = &[
    setup("a plain clone", "two_commits repo repo/api", IN_REPO),
    setup("a subfolder", "two_commits repo repo/api", "cd repo/api; errlint check --against HEAD^"),
    setup("from outside, through a link", "two_commits repo repo/api; ln -s repo link", "errlint check link/api --against HEAD^"),
    setup("a shallow clone with the parent", "two_commits repo repo/api; git clone -q --depth 2 file://$HOME/repo clone", IN_CLONE),
    blocked("a shallow clone", "two_commits repo repo/api; git clone -q --depth 1 file://$HOME/repo clone", "shallow clone"),
    blocked("a blobless clone", "two_commits repo repo/api; git clone -q --filter=blob:none file://$HOME/repo clone", "partial clone"),
    blocked("a treeless clone", "two_commits repo repo/api; git clone -q --filter=tree:0 file://$HOME/repo clone", "partial clone"),
    setup(
        "a sparse checkout",
        "cp -r repo/api repo/other; two_commits repo repo/api; git -C repo sparse-checkout set --sparse-index api",
        IN_REPO,
    ),
    blocked(
        "a sparse and blobless clone, as actions/checkout makes",
        "cp -r repo/api repo/other; two_commits repo repo/api
         git clone -q --filter=blob:none --sparse file://$HOME/repo clone; git -C clone sparse-checkout set api",
        "partial clone",
    ),
    setup("a linked work tree", "commit repo; git -C repo worktree add -q ../clone; change clone/api; commit clone", IN_CLONE),
    setup(
        "a hook",
        "commit repo; hook repo/.git/hooks/pre-commit 'errlint check --against HEAD'; change repo/api",
        "cd repo; git commit -qam change",
    ),
    setup(
        "a hook of a linked work tree that enters a subfolder",
        "commit repo; git -C repo worktree add -q ../clone; change clone/api
         hook repo/.git/hooks/pre-commit 'cd api && errlint check --against HEAD'",
        "cd clone; git commit -qam change",
    ),
    setup(
        "a work tree without .git",
        "two_commits repo repo/api; mv repo/.git elsewhere",
        "export GIT_DIR=$HOME/elsewhere GIT_WORK_TREE=$HOME/repo; cd repo/api; errlint check --against HEAD^",
    ),
    setup("a submodule", "api_as_submodule; change repo/api; commit repo/api; commit repo/api; commit repo", IN_REPO),
    setup(
        "a submodule, from a hook of its superproject",
        "api_as_submodule; change repo/api; commit repo/api; git -C repo add api
         hook repo/.git/hooks/pre-commit 'errlint check --against HEAD'",
        "cd repo; git commit -qam change",
    ),
    setup("within a submodule", "api_as_submodule; change repo/api; commit repo/api", "cd repo/api; errlint check --against HEAD^"),
    blocked(
        "a shallow submodule",
        "api_as_submodule; change api; commit api; git -C repo/api pull -q; commit repo
         git clone -q --recurse-submodules --shallow-submodules file://$HOME/repo clone",
        "the submodule api lacks the commit",
    ),
    setup(
        "beside a submodule whose spec sorts first",
        "cp -r repo/api other; commit other; commit repo; git -C repo submodule -q add file://$HOME/other a; two_commits repo repo/api",
        IN_REPO,
    ),
    setup(
        "beside a submodule that is not checked out",
        "cp -r repo/api other; commit other; commit repo; git -C repo submodule -q add file://$HOME/other a; two_commits repo repo/api
         git clone -q repo clone",
        IN_CLONE,
    ),
    setup("a submodule that was moved", "api_as_submodule; git -C repo mv api moved; change repo/moved; commit repo/moved; commit repo", IN_REPO),
    setup(
        "a submodule that became a plain folder",
        "api_as_submodule; git -C repo rm -q api; mkdir repo/api; cp api/*.yaml repo/api; change repo/api; commit repo",
        IN_REPO,
    ),
    Setup {
        name: "a shallow clone of another branch",
        prepare: "commit repo; git -C repo switch -qc topic; change repo/api; commit repo; git clone -q --depth 1 file://$HOME/repo clone",
        check: "cd clone; errlint check --against origin/main",
        obstacle: Some("git knows no revision"),
    },
    setup(
        "a sparse checkout of some of the settings' APIs",
        "cp -r repo/api repo/other; echo 'apis: [{ specs: [api, other/openapi.yaml] }]' > repo/.errlint.yaml
         two_commits repo repo/api; git -C repo sparse-checkout set api",
        IN_REPO,
    ),
    setup(
        "a nested clone that the outer one ignores",
        "echo api > repo/.gitignore; two_commits repo/api repo/api; commit repo; commit repo",
        IN_REPO,
    ),
    setup(
        "a clean and smudge filter",
        "git config --global filter.wrap.clean base64; git config --global filter.wrap.smudge 'base64 -d'
         echo '*.yaml filter=wrap' > repo/.gitattributes; two_commits repo repo/api",
        IN_REPO,
    ),
    setup(
        "a filter that stores as Git LFS does",
        r#"hook store 'cat > "$HOME/object"; id=$(git hash-object "$HOME/object" | cut -c1-32); id=$id$id
             folder=.git/lfs/objects/$(echo $id | cut -c1-2)/$(echo $id | cut -c3-4); mkdir -p $folder; cp "$HOME/object" $folder/$id
             printf "version https://git-lfs.github.com/spec/v1\\noid sha256:$id\\nsize 1\\n"'
           git config --global filter.lfs.clean '"$HOME/store"'; git config --global filter.lfs.smudge false
           echo '*.yaml filter=lfs' > repo/.gitattributes; two_commits repo repo/api"#,
        IN_REPO,
    ),
    setup(
        "a user's own settings, and a name that git quotes",
        "for setting in color.ui=always core.quotePath=true core.autocrlf=true diff.relative=true diff.noprefix=true \
             diff.renames=copies diff.external=false grep.fullName=true core.pager=false core.abbrev=4; do
           git config --global ${setting%=*} ${setting#*=}
         done
         mv repo/api 'repo/:é [x]'; two_commits repo 'repo/:é [x]' 2> /dev/null",
        "export GIT_LITERAL_PATHSPECS=1; cd repo; errlint check --against HEAD^",
    ),
    setup(
        "a byte-order mark, and a move that is not staged",
        r"for file in repo/api/*; do { printf '\357\273\277'; cat $file; } > marked; mv marked $file; done
          commit repo; mv repo/api repo/moved; change repo/moved",
        "cd repo; errlint check --against HEAD",
    ),
    setup(
        "a link that is pointed at a new version",
        "mv repo/api repo/v1; ln -s v1 repo/api; commit repo; cp -r repo/v1 repo/v2; change repo/v2; ln -sfn v2 repo/api",
        "cd repo; errlint check api --against HEAD",
    ),
];

struct Trial(Project);

impl Trial {
    fn new(with_catalog: bool) -> Self {
        let responses = [
            ("404", response(&naming("not_found"))),
            ("409", response(&naming("conflict"))),
        ];
        let responses: Vec<(&str, &str)> = responses
            .iter()
            .map(|(key, response)| (*key, response.as_str()))
            .collect();
        let project = Project::new(&[(
            "repo/api/openapi.yaml",
            &spec("3.1.0", &responses, "# a comment"),
        )]);
        if with_catalog {
            project.write("repo/api/errors.yaml", format!("{CATALOG}# a comment\n"));
        }
        project.write(
            ".gitconfig",
            "[user]\nname = errlint\nemail = errlint@example.com\n[protocol \"file\"]\nallow = always\n",
        );
        let wrapper = format!(
            "#!/bin/sh\n'{BINARY}' \"$@\" --format json > ~/report.json\necho $? > ~/status\n"
        );
        project.write("bin/errlint", wrapper);
        std::fs::set_permissions(
            project.path.join("bin/errlint"),
            PermissionsExt::from_mode(0o755),
        )
        .unwrap();
        Self(project)
    }

    #[track_caller]
    fn run(&self, script: &str, edit: &str) {
        // The folder's name has a space, and the scripts read better without quotes.
        let script = format!("{PRELUDE}IFS=\n{script}");
        let path = format!(
            "{}/bin:{}",
            self.0.path.display(),
            std::env::var("PATH").unwrap()
        );
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &script])
            .current_dir(&self.0.path)
            .env_clear();
        shell
            .env("PATH", path)
            .env("HOME", &self.0.path)
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .env("EDIT", edit);
        Ran::of(&mut shell, b"").exits(0);
    }

    fn check(&self, script: &str) -> (i32, Report) {
        self.run(script, "");
        (
            self.0.read("status").trim().parse().unwrap(),
            Report(serde_json::from_str(&self.0.read("report.json")).unwrap()),
        )
    }
}

fn outcome(setup: &Setup, with_catalog: bool, edit: &str) -> (i32, Report) {
    let trial = Trial::new(with_catalog);
    trial.run(setup.prepare, edit);
    if let Some(obstacle) = setup.obstacle {
        let (status, report) = trial.check(setup.check);
        let failure = &report.findings()[0];
        assert!(
            status == 2 && text(&failure["message"]).contains(obstacle),
            "{}: {:#}",
            setup.name,
            report.0
        );
        let remedy = text(&failure["help"]).split('`').nth(1).unwrap();
        trial.run(&format!("cd clone; {remedy}"), "");
    }
    trial.check(setup.check)
}

fn try_every_setup(with_catalog: bool, contract: &str) {
    for setup in SETUPS {
        let (status, report) = outcome(setup, with_catalog, "s/conflict/clash/");
        let removed: Vec<&str> = report
            .of("slug-removed")
            .iter()
            .map(|finding| text(&finding["slug"]))
            .collect();
        assert_eq!(
            (status, removed),
            (1, vec!["conflict"]),
            "{}: {:#}",
            setup.name,
            report.0
        );

        let (status, report) = outcome(setup, with_catalog, "s/a comment/another comment/");
        let compared = report.0["summary"]["compared"].as_array().unwrap();
        let is_compared = compared.iter().any(|file| text(file).ends_with(contract));
        assert!(
            status == 0 && is_compared && report.findings().is_empty(),
            "{}: {:#}",
            setup.name,
            report.0
        );
    }
}

#[test]
fn a_catalog_is_compared_in_every_setup() {
    try_every_setup(true, "errors.yaml");
}

#[test]
fn a_spec_is_compared_in_every_setup() {
    try_every_setup(false, "openapi.yaml");
}
