//! The ids of a spec's parts.

oxc_index::define_index_type! {
    /// An operation's place in `Spec::operations`. It has nothing to do with `operationId`.
    pub struct OperationId = usize;
}

oxc_index::define_index_type! {
    /// A place in `Spec::declared`: one operation's response under one status.
    pub struct DeclaredId = usize;
}

oxc_index::define_index_type! {
    /// A response's place in `Spec::responses`.
    pub struct ResponseId = usize;
}
