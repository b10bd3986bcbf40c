//! Finds the harmless fixes among many, in few trials.
//!
//! A trial says only whether a set of fixes passes, and not which one is to blame if it fails. Most
//! often all of them pass, so all are tried first. A group that fails is cut in two, and each half
//! is tried in turn. A single fix that fails is left out.
//!
//! Fixes that are harmless alone may do harm together. So each group is tried along with all that
//! has been kept so far. With the fixes `a b c d`, of which `c` does harm:
//!
//! | Kept  | Group     | Trial  | Next step             |
//! |-------|-----------|--------|-----------------------|
//! |       | `a b c d` | fails  | Try `a b`, then `c d` |
//! |       | `a b`     | passes | Keep `a b`            |
//! | `a b` | `c d`     | fails  | Try `c`, then `d`     |
//! | `a b` | `c`       | fails  | Leave `c` out         |
//! | `a b` | `d`       | passes | Keep `d`              |

/// Its trials are shared by all the calls made on it.
pub struct Search {
    trials_left: usize,
}

impl Search {
    pub fn with_max_trials(trials_left: usize) -> Self {
        Self { trials_left }
    }

    /// `trial` returns `Some` for fixes that pass. The result is that of the last trial to pass,
    /// which had all the kept fixes in it. Once the trials run out, the rest is left out untried.
    pub fn keep_what_passes<F: Copy, Passed>(
        &mut self,
        fixes: &[F],
        mut trial: impl FnMut(&[F]) -> Option<Passed>,
    ) -> Option<Passed> {
        if fixes.is_empty() {
            return None;
        }

        let mut kept: Vec<F> = Vec::new();
        let mut last_passed = None;
        let mut groups_to_try = vec![fixes];
        while self.trials_left > 0
            && let Some(group) = groups_to_try.pop()
        {
            self.trials_left -= 1;
            let kept_and_group = [kept.as_slice(), group].concat();
            if let Some(passed) = trial(&kept_and_group) {
                kept = kept_and_group;
                last_passed = Some(passed);
            } else if group.len() > 1 {
                let (first_half, second_half) = group.split_at(group.len().div_ceil(2));
                // What is pushed last is tried next.
                groups_to_try.push(second_half);
                groups_to_try.push(first_half);
            }
        }
        last_passed
    }
}

#[cfg(test)]
mod tests {
    use super::Search;

    struct Outcome {
        kept: Option<String>,
        tried: Vec<String>,
    }

    /// Each letter is a fix. A trial fails if it has all the letters of `harmful`.
    fn run(search: &mut Search, fixes: &str, harmful: &str) -> Outcome {
        let fixes: Vec<char> = fixes.chars().collect();
        let mut tried = Vec::new();
        let kept = search.keep_what_passes(&fixes, |some_fixes| {
            let letters = String::from_iter(some_fixes);
            tried.push(letters.clone());
            if harmful.chars().all(|fix| letters.contains(fix)) {
                return None;
            }
            Some(letters)
        });
        Outcome { kept, tried }
    }

    fn run_without_limit(fixes: &str, harmful: &str) -> Outcome {
        run(&mut Search::with_max_trials(usize::MAX), fixes, harmful)
    }

    #[test]
    fn harmless_fixes_take_one_trial() {
        let outcome = run_without_limit("abcd", "x");
        assert_eq!(outcome.tried, ["abcd"]);
        assert_eq!(outcome.kept.as_deref(), Some("abcd"));
    }

    #[test]
    fn a_harmful_fix_is_found_by_halving() {
        let outcome = run_without_limit("abcd", "c");
        assert_eq!(outcome.tried, ["abcd", "ab", "abcd", "abc", "abd"]);
        assert_eq!(outcome.kept.as_deref(), Some("abd"));
    }

    #[test]
    fn the_first_half_of_an_odd_group_is_the_larger() {
        let outcome = run_without_limit("abc", "c");
        assert_eq!(outcome.tried, ["abc", "ab", "abc"]);
        assert_eq!(outcome.kept.as_deref(), Some("ab"));
    }

    #[test]
    fn of_two_fixes_that_do_harm_together_the_first_is_kept() {
        let outcome = run_without_limit("abcd", "ac");
        assert_eq!(outcome.kept.as_deref(), Some("abd"));
    }

    #[test]
    fn nothing_is_kept_if_nothing_passes() {
        assert_eq!(run_without_limit("a", "a").kept, None);

        let without_fixes = run_without_limit("", "x");
        assert_eq!(without_fixes.tried, [""; 0]);
        assert_eq!(without_fixes.kept, None);
    }

    #[test]
    fn what_has_passed_is_kept_when_the_trials_run_out() {
        let mut search = Search::with_max_trials(3);
        let first = run(&mut search, "abcd", "c");
        assert_eq!(first.tried, ["abcd", "ab", "abcd"]);
        assert_eq!(first.kept.as_deref(), Some("ab"));

        let second = run(&mut search, "d", "c");
        assert_eq!(second.tried, [""; 0]);
    }
}
