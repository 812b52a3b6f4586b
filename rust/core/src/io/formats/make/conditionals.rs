//! `ifeq`, `ifdef` and their kin.

use super::syntax::first_word;
use super::variables::{Doubt, Variables, split_outside};
use crate::Result;
use crate::io::lines::{Line, quoted};

struct Open {
    line: usize,
    is_taken: bool,
    /// Whether no later branch can be taken.
    is_decided: bool,
    /// About any condition that has a say in the present branch.
    doubt: Option<Doubt>,
}

/// The conditionals that are open, outermost first.
#[derive(Default)]
pub(super) struct Conditionals(Vec<Open>);

/// The two sides of `(a,b)` or `"a" 'b'`.
fn sides(text: &str) -> Option<[&str; 2]> {
    fn in_quotes(text: &str) -> Option<(&str, &str)> {
        text.strip_prefix(['"', '\''])?.split_once(&text[..1])
    }
    if let Some(inside) = text.strip_prefix('(') {
        let (left, rest) = split_outside(inside, ['(', ')'], ',')?;
        return Some([left.trim_end(), split_outside(rest.trim_start(), ['(', ')'], ')')?.0]);
    }
    let (left, rest) = in_quotes(text)?;
    Some([left, in_quotes(rest.trim_start())?.0])
}

/// Whether a condition holds, or `None` if it is none.
fn evaluate(keyword: &str, text: &str, variables: &mut Variables) -> Option<(bool, Option<Doubt>)> {
    match keyword {
        "ifdef" | "ifndef" => {
            let name = variables.expand(text);
            let value = variables.start_of(name.text.trim());
            Some((value.text.is_empty() == (keyword == "ifndef"), name.doubt.max(value.doubt)))
        }
        "ifeq" | "ifneq" => {
            let [left, right] = sides(text)?.map(|side| variables.expand(side));
            Some(((left.text == right.text) == (keyword == "ifeq"), left.doubt.max(right.doubt)))
        }
        _ => None,
    }
}

impl Conditionals {
    pub fn is_taken(&self) -> bool {
        self.0.last().is_none_or(|open| open.is_taken)
    }

    pub fn doubt(&self) -> Option<Doubt> {
        self.0.last()?.doubt.clone()
    }

    pub fn first_open_line(&self) -> Option<usize> {
        self.0.first().map(|open| open.line)
    }

    pub fn read(&mut self, line: Line, keyword: &str, rest: &str, variables: &mut Variables) -> Result<()> {
        let (mut open, (keyword, condition)) = match keyword {
            "else" | "endif" => {
                let open = self.0.pop().ok_or_else(|| line.error(format!("'{keyword}' has no conditional to end")))?;
                if keyword == "endif" {
                    return Ok(());
                }
                (open, first_word(rest))
            }
            _ => {
                let open =
                    Open { line: line.number, is_taken: false, is_decided: !self.is_taken(), doubt: self.doubt() };
                (open, (keyword, rest))
            }
        };
        let (holds, doubt) = match keyword {
            "" => (true, None),
            _ if open.is_decided && open.doubt.is_none() => (false, None),
            _ => evaluate(keyword, condition, variables)
                .ok_or_else(|| line.error(format!("expected a condition, got {}", quoted(line.text))))?,
        };
        open.is_taken = holds && !open.is_decided;
        self.0.push(Open { is_decided: open.is_decided || holds, doubt: open.doubt.max(doubt), ..open });
        Ok(())
    }
}
