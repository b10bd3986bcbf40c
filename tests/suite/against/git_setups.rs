//! `--against` in every way that git is used. Each set-up gets a breaking change and a harmless one.

#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;

use super::spec_with_both_errors;
use crate::support::*;

/// The scripts start in `$HOME`. Its folder `repo` holds `api`, and is no repository yet.
struct Setup {
    name: &'static str,
    /// Makes the history, and the change to the contract.
    prepare: &'static str,
    check: &'static str,
    /// What errlint must say at first. `check` then runs again, after the command that errlint's help names.
    obstacle: Option<&'static str>,
}

/// What the scripts can use.
const PRELUDE: &str = r#"
    set -eu
    # The folder's name has a space, and the scripts read better without quotes.
    IFS=

    # commit REPOSITORY
    commit() {
        git -C "$1" init -q -b main
        git -C "$1" add -A
        git -C "$1" commit -q --allow-empty -m change
    }

    # change FOLDER: edits the contract in it.
    change() {
        for file in "$1"/*.yaml; do
            sed "$EDIT" "$file" > $HOME/edited
            cat $HOME/edited > "$file"
        done
    }

    # two_commits REPOSITORY FOLDER: one before the change, and one after.
    two_commits() {
        commit "$1"
        change "$2"
        commit "$1"
        git -C "$1" config uploadpack.allowFilter true
    }

    # hook FILE SCRIPT
    hook() {
        mkdir -p "$(dirname "$1")"
        printf '#!/bin/sh\n%s\n' "$2" > "$1"
        chmod +x "$1"
    }

    api_as_submodule() {
        mv repo/api api
        commit api
        commit repo
        git -C repo submodule -q add file://$HOME/api api
        commit repo
    }
"#;

const IN_REPO: &str = "cd repo; errlint check --against HEAD^";
const IN_CLONE: &str = "cd clone; errlint check --against HEAD^";

const CLONES: &[Setup] = &[
    Setup {
        name: "a plain clone",
        prepare: "two_commits repo repo/api",
        check: IN_REPO,
        obstacle: None,
    },
    Setup {
        name: "a subfolder",
        prepare: "two_commits repo repo/api",
        check: "cd repo/api; errlint check --against HEAD^",
        obstacle: None,
    },
    Setup {
        name: "from outside, through a link",
        prepare: r"
            two_commits repo repo/api
            ln -s repo link
        ",
        check: "errlint check link/api --against HEAD^",
        obstacle: None,
    },
    Setup {
        name: "a shallow clone with the parent",
        prepare: r"
            two_commits repo repo/api
            git clone -q --depth 2 file://$HOME/repo clone
        ",
        check: IN_CLONE,
        obstacle: None,
    },
    Setup {
        name: "a shallow clone",
        prepare: r"
            two_commits repo repo/api
            git clone -q --depth 1 file://$HOME/repo clone
        ",
        check: IN_CLONE,
        obstacle: Some("shallow clone"),
    },
    Setup {
        name: "a shallow clone of another branch",
        prepare: r"
            commit repo
            git -C repo switch -qc topic
            change repo/api
            commit repo
            git clone -q --depth 1 file://$HOME/repo clone
        ",
        check: "cd clone; errlint check --against origin/main",
        obstacle: Some("git knows no revision"),
    },
    Setup {
        name: "a blobless clone",
        prepare: r"
            two_commits repo repo/api
            git clone -q --filter=blob:none file://$HOME/repo clone
        ",
        check: IN_CLONE,
        obstacle: Some("partial clone"),
    },
    Setup {
        name: "a treeless clone",
        prepare: r"
            two_commits repo repo/api
            git clone -q --filter=tree:0 file://$HOME/repo clone
        ",
        check: IN_CLONE,
        obstacle: Some("partial clone"),
    },
    Setup {
        name: "a sparse checkout",
        prepare: r"
            cp -r repo/api repo/other
            two_commits repo repo/api
            git -C repo sparse-checkout set --sparse-index api
        ",
        check: IN_REPO,
        obstacle: None,
    },
    Setup {
        name: "a sparse and blobless clone, as actions/checkout makes",
        prepare: r"
            cp -r repo/api repo/other
            two_commits repo repo/api
            git clone -q --filter=blob:none --sparse file://$HOME/repo clone
            git -C clone sparse-checkout set api
        ",
        check: IN_CLONE,
        obstacle: Some("partial clone"),
    },
    Setup {
        name: "a sparse checkout of some of the settings' APIs",
        prepare: r"
            cp -r repo/api repo/other
            echo 'apis: [{ specs: [api, other/openapi.yaml] }]' > repo/.errlint.yaml
            two_commits repo repo/api
            git -C repo sparse-checkout set api
        ",
        check: IN_REPO,
        obstacle: None,
    },
];

const WORK_TREES: &[Setup] = &[
    Setup {
        name: "a linked work tree",
        prepare: r"
            commit repo
            git -C repo worktree add -q ../clone
            change clone/api
            commit clone
        ",
        check: IN_CLONE,
        obstacle: None,
    },
    Setup {
        name: "a hook",
        prepare: r"
            commit repo
            hook repo/.git/hooks/pre-commit 'errlint check --against HEAD'
            change repo/api
        ",
        check: "cd repo; git commit -qam change",
        obstacle: None,
    },
    Setup {
        name: "a hook of a linked work tree that enters a subfolder",
        prepare: r"
            commit repo
            git -C repo worktree add -q ../clone
            change clone/api
            hook repo/.git/hooks/pre-commit 'cd api && errlint check --against HEAD'
        ",
        check: "cd clone; git commit -qam change",
        obstacle: None,
    },
    Setup {
        name: "a work tree without .git",
        prepare: r"
            two_commits repo repo/api
            mv repo/.git elsewhere
        ",
        check: r"
            export GIT_DIR=$HOME/elsewhere GIT_WORK_TREE=$HOME/repo
            cd repo/api
            errlint check --against HEAD^
        ",
        obstacle: None,
    },
    Setup {
        name: "a link that is pointed at a new version",
        prepare: r"
            mv repo/api repo/v1
            ln -s v1 repo/api
            commit repo
            cp -r repo/v1 repo/v2
            change repo/v2
            ln -sfn v2 repo/api
        ",
        check: "cd repo; errlint check api --against HEAD",
        obstacle: None,
    },
];

const SUBMODULES: &[Setup] = &[
    Setup {
        name: "a submodule",
        prepare: r"
            api_as_submodule
            change repo/api
            commit repo/api
            commit repo/api
            commit repo
        ",
        check: IN_REPO,
        obstacle: None,
    },
    Setup {
        name: "a submodule, from a hook of its superproject",
        prepare: r"
            api_as_submodule
            change repo/api
            commit repo/api
            git -C repo add api
            hook repo/.git/hooks/pre-commit 'errlint check --against HEAD'
        ",
        check: "cd repo; git commit -qam change",
        obstacle: None,
    },
    Setup {
        name: "within a submodule",
        prepare: r"
            api_as_submodule
            change repo/api
            commit repo/api
        ",
        check: "cd repo/api; errlint check --against HEAD^",
        obstacle: None,
    },
    Setup {
        name: "a shallow submodule",
        prepare: r"
            api_as_submodule
            change api
            commit api
            git -C repo/api pull -q
            commit repo
            git clone -q --recurse-submodules --shallow-submodules file://$HOME/repo clone
        ",
        check: IN_CLONE,
        obstacle: Some("the submodule api lacks the commit"),
    },
    Setup {
        name: "beside a submodule whose spec sorts first",
        prepare: r"
            cp -r repo/api other
            commit other
            commit repo
            git -C repo submodule -q add file://$HOME/other a
            two_commits repo repo/api
        ",
        check: IN_REPO,
        obstacle: None,
    },
    Setup {
        name: "beside a submodule that is not checked out",
        prepare: r"
            cp -r repo/api other
            commit other
            commit repo
            git -C repo submodule -q add file://$HOME/other a
            two_commits repo repo/api
            git clone -q repo clone
        ",
        check: IN_CLONE,
        obstacle: None,
    },
    Setup {
        name: "a submodule that was moved",
        prepare: r"
            api_as_submodule
            git -C repo mv api moved
            change repo/moved
            commit repo/moved
            commit repo
        ",
        check: IN_REPO,
        obstacle: None,
    },
    Setup {
        name: "a submodule that became a plain folder",
        prepare: r"
            api_as_submodule
            git -C repo rm -q api
            mkdir repo/api
            cp api/*.yaml repo/api
            change repo/api
            commit repo
        ",
        check: IN_REPO,
        obstacle: None,
    },
    Setup {
        name: "a nested clone that the outer one ignores",
        prepare: r"
            echo api > repo/.gitignore
            two_commits repo/api repo/api
            commit repo
            commit repo
        ",
        check: IN_REPO,
        obstacle: None,
    },
];

const FILTERS_AND_SETTINGS: &[Setup] = &[
    Setup {
        name: "a clean and smudge filter",
        prepare: r"
            git config --global filter.wrap.clean base64
            git config --global filter.wrap.smudge 'base64 -d'
            echo '*.yaml filter=wrap' > repo/.gitattributes
            two_commits repo repo/api
        ",
        check: IN_REPO,
        obstacle: None,
    },
    Setup {
        name: "a filter that stores as Git LFS does",
        prepare: r#"
            hook store '
                cat > "$HOME/object"
                id=$(git hash-object "$HOME/object" | cut -c1-32)
                id=$id$id
                folder=.git/lfs/objects/$(echo $id | cut -c1-2)/$(echo $id | cut -c3-4)
                mkdir -p $folder
                cp "$HOME/object" $folder/$id
                printf "version https://git-lfs.github.com/spec/v1\\noid sha256:$id\\nsize 1\\n"
            '
            git config --global filter.lfs.clean '"$HOME/store"'
            git config --global filter.lfs.smudge false
            echo '*.yaml filter=lfs' > repo/.gitattributes
            two_commits repo repo/api
        "#,
        check: IN_REPO,
        obstacle: None,
    },
    Setup {
        name: "a user's own settings, and a name that git quotes",
        prepare: r"
            git config --global color.ui always
            git config --global core.quotePath true
            git config --global core.autocrlf true
            git config --global diff.relative true
            git config --global diff.noprefix true
            git config --global diff.renames copies
            git config --global diff.external false
            git config --global grep.fullName true
            git config --global core.pager false
            git config --global core.abbrev 4
            mv repo/api 'repo/:é [x]'
            two_commits repo 'repo/:é [x]'
        ",
        check: r"
            export GIT_LITERAL_PATHSPECS=1
            cd repo
            errlint check --against HEAD^
        ",
        obstacle: None,
    },
    Setup {
        name: "a byte-order mark, and a move that is not staged",
        prepare: r"
            for file in repo/api/*; do
                { printf '\357\273\277'; cat $file; } > marked
                mv marked $file
            done
            commit repo
            mv repo/api repo/moved
            change repo/moved
        ",
        check: "cd repo; errlint check --against HEAD",
        obstacle: None,
    },
];

/// What `--against` has to compare.
#[derive(Clone, Copy, Debug)]
enum Contract {
    Catalog,
    Spec,
}

impl Contract {
    fn file(self) -> &'static str {
        match self {
            Self::Catalog => "errors.yaml",
            Self::Spec => "openapi.yaml",
        }
    }
}

const GIT_SETTINGS: &str = r#"
    [user]
    name = errlint
    email = errlint@example.com
    [protocol "file"]
    allow = always
"#;

/// A home folder in which a set-up's scripts run.
struct Home {
    folder: Project,
    /// The change to the contract, for `sed`.
    edit: &'static str,
}

struct Outcome {
    status: String,
    report: Report,
}

impl Home {
    fn new(contract: Contract, edit: &'static str) -> Self {
        // errlint may run within a hook, where a test cannot see its output or its exit status.
        let wrapper = format!(
            r#"
            #!/bin/sh
            '{BINARY}' "$@" --format json > ~/report.json
            echo $? > ~/status
            "#
        );
        let folder = Project::new()
            .with(".gitconfig", GIT_SETTINGS)
            .with("bin/errlint", wrapper)
            .with(
                "repo/api/openapi.yaml",
                joined(spec_with_both_errors(), "# a comment"),
            );
        if let Contract::Catalog = contract {
            folder.write("repo/api/errors.yaml", joined(CATALOG, "# a comment"));
        }
        let executable = PermissionsExt::from_mode(0o755);
        std::fs::set_permissions(folder.path.join("bin/errlint"), executable).unwrap();
        Self { folder, edit }
    }

    #[track_caller]
    fn run(&self, script: &str) -> Ran {
        let home = &self.folder.path;
        let path = format!("{}/bin:{}", home.display(), std::env::var("PATH").unwrap());
        self.folder
            .program("sh")
            .args(["-c", &joined(PRELUDE, script)])
            .env_clear()
            .env("PATH", path)
            .env("HOME", home)
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .env("EDIT", self.edit)
            .run()
            .exits(0)
    }

    #[track_caller]
    fn check(&self, script: &str) -> Outcome {
        let ran = self.run(script);
        let json = serde_json::from_str(&self.folder.read("report.json")).unwrap();
        Outcome {
            status: self.folder.read("status").trim().to_owned(),
            report: Report::new(json, ran),
        }
    }
}

fn outcome_of(setup: &Setup, contract: Contract, edit: &'static str) -> Outcome {
    let home = Home::new(contract, edit);
    home.run(setup.prepare);
    if let Some(obstacle) = setup.obstacle {
        let Outcome { status, report } = home.check(setup.check);
        assert_eq!(status, "2", "{report}");
        let failure = &report.findings[0];
        assert_contains(&failure.message, obstacle);
        let remedy = failure.help.split('`').nth(1).unwrap();
        home.run(&format!("cd clone; {remedy}"));
    }
    home.check(setup.check)
}

fn assert_a_break_is_found(setup: &Setup, contract: Contract) {
    let Outcome { status, report } = outcome_of(setup, contract, "s/conflict/clash/");

    assert_eq!(status, "1", "{report}");
    assert_eq!(report.slugs_of("slug-removed"), ["conflict"], "{report}");
}

fn assert_a_harmless_change_passes(setup: &Setup, contract: Contract) {
    let Outcome { status, report } = outcome_of(setup, contract, "s/a comment/another comment/");

    assert_eq!(status, "0", "{report}");
    report.assert_clean();
    let compared = &report.summary.compared;
    assert!(
        compared.iter().any(|file| file.ends_with(contract.file())),
        "only {compared:?} were compared"
    );
}

fn try_each(setups: &[Setup]) {
    for setup in setups {
        for contract in [Contract::Catalog, Contract::Spec] {
            // It is shown only on a failure, whose case is then the last line.
            println!("{contract:?}: {}", setup.name);
            assert_a_break_is_found(setup, contract);
            assert_a_harmless_change_passes(setup, contract);
        }
    }
}

#[test]
fn contracts_are_compared_in_every_kind_of_clone() {
    try_each(CLONES);
}

#[test]
fn contracts_are_compared_in_work_trees_and_hooks() {
    try_each(WORK_TREES);
}

#[test]
fn contracts_are_compared_in_and_beside_submodules() {
    try_each(SUBMODULES);
}

#[test]
fn contracts_are_compared_under_filters_and_unusual_settings() {
    try_each(FILTERS_AND_SETTINGS);
}
