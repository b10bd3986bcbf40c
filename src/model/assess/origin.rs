//! Where the responses under check come from.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A spec declares them.
    Spec,
    /// A server sent them. Each is checked as a spec with one response and one example.
    Recording,
}
