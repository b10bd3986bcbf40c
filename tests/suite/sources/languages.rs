//! The patterns of docs/sources.md, each on the declarations that the page shows beside it.
