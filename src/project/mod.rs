//! The outside world of a command: the disk, git, and the buffers that stand in for files.

mod against;
mod catalogs;
mod check;
mod discover;
mod drafting;
mod errors;
mod fence;
mod files;
mod fixing;
mod git;
mod inputs;
mod memo;
mod paths;
mod possible_spec;
mod recognise;
mod recordings;
mod rooted;
mod run;
mod settings;
mod sources;
mod verify;
mod walk;
mod write;

pub use against::{DiffRequest, diff};
pub use catalogs::{CatalogChoice, CatalogResult, find_catalog, nearest_catalog};
pub use check::{check, check_with_progress, finish_check, updated_baseline};
pub use drafting::{
    CATALOG_NAME, FromFiles, InitRequest, NewCatalog, UpdatedCatalog, WrittenPattern, contains_all,
    draft_catalog, update_catalogs,
};
pub use errors::{InvalidDocuments, WriteError, cause_of};
pub use fence::LoaderFactory;
pub use files::{Files, STANDARD_INPUT};
pub use fixing::{FixResult, fix_in_memory, is_safe_fix, write_fixes};
pub use inputs::{
    is_spec_or_catalog, replace_text, write_file, write_generated_file, write_report,
};
pub use paths::true_path;
pub use rooted::RootedNames;
pub use run::{
    BaselineFile, BaselineUpdate, CheckRequest, CheckRun, MissingBaseline, SpecSummary,
    load_baseline,
};
pub use settings::load_settings;
pub use verify::{AssumedRequest, BaselineUse, VerifyRequest, verify};
pub use walk::{has_spec_extension, is_found_by_walk};
