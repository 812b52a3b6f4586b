//! Variables and their expansion. What the file alone does not settle leaves a doubt in a value, which matters only
//! once that value reaches a rule.

use rustc_hash::FxHashMap;

use super::functions;
use super::syntax::{Assignment, Operator};
use crate::io::formats::MAX_NESTING;
use crate::io::lines::quoted;

/// Variables that name each other multiply. All expansions together may handle this much text...
const FREE_BYTES: usize = 1 << 24;
/// ...and this much more for each byte of the file.
const BYTES_PER_BYTE: usize = 100;

/// The worse one is the greater.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    /// The quoted name of a variable that the file does not set. It is empty, unless make is told otherwise.
    Unset(String),
    /// Why there is no telling the value.
    Unknown(String),
}

#[derive(Clone, Default)]
pub(super) struct Value {
    pub text: String,
    pub doubt: Option<Doubt>,
}

#[derive(Default)]
struct Variable {
    value: Value,
    /// Whether its text has been expanded already.
    is_simple: bool,
    is_set: bool,
    overrides: bool,
}

/// What is left to do of an expansion. Each step writes to the newest of a stack of texts.
enum Step<'a> {
    Expand(&'a str),
    /// Starts a new text, for a name or an argument.
    Open,
    /// Replaces the newest text with the value that it names.
    LookUp,
    /// Replaces so many of the newest texts with a function's result.
    Apply(&'a str, usize),
}

pub(super) struct Variables {
    known: FxHashMap<String, Variable>,
    budget: usize,
}

/// Splits at the first `mark` outside brackets of this kind.
pub(super) fn split_outside(text: &str, [open, close]: [char; 2], mark: char) -> Option<(&str, &str)> {
    let mut depth = 0usize;
    text.split_once(|c| {
        let is_found = depth == 0 && c == mark;
        depth = (depth + usize::from(c == open)).saturating_sub(usize::from(c == close));
        is_found
    })
}

impl Variables {
    pub fn new() -> Self {
        Self { known: FxHashMap::default(), budget: FREE_BYTES }
    }

    pub fn count(&mut self, bytes: usize) {
        self.budget = self.budget.saturating_add(BYTES_PER_BYTE * bytes);
    }

    /// The first character of a variable as it stands, if it has one.
    pub fn start_of(&self, name: &str) -> Value {
        let variable = self.known.get(name);
        let unset = variable.is_none().then(|| Doubt::Unset(quoted(name)));
        let text = variable.map_or(String::new(), |variable| variable.value.text.chars().take(1).collect());
        Value { text, doubt: unset.or(variable.and_then(|variable| variable.value.doubt.clone())) }
    }

    /// Makes an assignment, or with `value` `None` an `undefine`. In a branch that is not taken, it only leaves the
    /// `doubt` about that branch.
    pub fn assign(&mut self, assignment: Assignment, value: Option<&str>, is_taken: bool, doubt: Option<Doubt>) {
        let name = self.expand(assignment.name);
        let (is_set, was_simple, overrides) = match self.known.get(name.text.trim()) {
            Some(old) => (old.is_set, old.is_simple, old.overrides),
            None => (false, false, false),
        };
        let operator = assignment.operator;
        if (overrides && !assignment.overrides) || (operator == Operator::IfUnset && is_set) {
            return;
        }
        let is_simple = operator == Operator::Simple || (operator == Operator::Append && was_simple);
        let new = match value.filter(|_| is_taken) {
            None => Value::default(),
            Some(_) if operator == Operator::Shell => {
                Value { text: String::new(), doubt: Some(Doubt::Unknown("the operator '!=' runs a shell".into())) }
            }
            Some(text) if is_simple => self.expand(text),
            Some(text) => Value { text: text.into(), doubt: None },
        };
        let doubt = doubt.max(name.doubt).max(new.doubt);
        let variable = self.known.entry(name.text.trim().into()).or_default();
        if is_taken {
            if operator != Operator::Append {
                variable.value = Value::default();
            }
            let text = &mut variable.value.text;
            text.extend([if text.is_empty() || new.text.is_empty() { "" } else { " " }, &new.text]);
            (variable.is_set, variable.is_simple) = (value.is_some(), is_simple);
            variable.overrides = assignment.overrides && value.is_some();
        }
        variable.value.doubt = variable.value.doubt.take().max(doubt);
    }

    pub fn expand(&mut self, text: &str) -> Value {
        let steps = vec![Step::Expand(text)];
        let mut expansion =
            Expansion { known: &self.known, budget: &mut self.budget, steps, texts: vec![String::new()], doubt: None };
        match expansion.run() {
            Ok(text) => Value { text, doubt: expansion.doubt },
            Err(reason) => Value { text: String::new(), doubt: Some(Doubt::Unknown(reason)) },
        }
    }
}

struct Expansion<'a> {
    known: &'a FxHashMap<String, Variable>,
    budget: &'a mut usize,
    steps: Vec<Step<'a>>,
    texts: Vec<String>,
    doubt: Option<Doubt>,
}

impl<'a> Expansion<'a> {
    fn run(&mut self) -> Result<String, String> {
        while let Some(step) = self.steps.pop() {
            // A call leaves at most this many steps waiting.
            if self.steps.len() > 6 * MAX_NESTING {
                return Err("a variable refers to itself, or references are nested too deep".into());
            }
            match step {
                Step::Expand(text) => self.expand(text)?,
                Step::Open => self.texts.push(String::new()),
                Step::LookUp => self.look_up()?,
                Step::Apply(name, count) => {
                    let arguments = self.texts.split_off(self.texts.len() - count);
                    self.spend(functions::cost(name, &arguments))?;
                    let result = functions::apply(name, &arguments);
                    self.write(&result.ok_or_else(|| format!("the function '{name}' lacks arguments"))?)?;
                }
            }
        }
        Ok(self.texts.pop().unwrap_or_default())
    }

    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        let left = std::mem::take(self.budget).checked_sub(bytes);
        *self.budget =
            left.ok_or_else(|| format!("variables expand past the limit of {BYTES_PER_BYTE} times the file"))?;
        Ok(())
    }

    fn write(&mut self, text: &str) -> Result<(), String> {
        self.spend(text.len() + 1)?;
        self.texts.last_mut().into_iter().for_each(|newest| newest.push_str(text));
        Ok(())
    }

    /// Goes as far as the first reference.
    fn expand(&mut self, text: &'a str) -> Result<(), String> {
        let (plain, rest) = text.split_once('$').unwrap_or((text, ""));
        self.write(plain)?;
        let Some(first) = rest.chars().next() else { return Ok(()) };
        let brackets = if first == '{' { ['{', '}'] } else { ['(', ')'] };
        let found = match first {
            '(' | '{' => split_outside(&rest[1..], brackets, brackets[1]),
            _ => Some(rest.split_at(first.len_utf8())),
        };
        self.spend(found.map_or(rest, |(inside, _)| inside).len())?;
        let (inside, after) = found.ok_or("a reference to a variable is never closed")?;
        self.steps.push(Step::Expand(after));
        match inside
            .split_once([' ', '\t'])
            .filter(|(name, _)| name.bytes().all(|b| b.is_ascii_lowercase() || b == b'-'))
        {
            _ if first == '$' => self.write("$")?,
            Some((name, arguments)) if !name.is_empty() => self.call(name, arguments.trim_start(), brackets)?,
            _ => self.steps.extend([Step::LookUp, Step::Expand(inside), Step::Open]),
        }
        Ok(())
    }

    fn call(&mut self, name: &'a str, mut text: &'a str, brackets: [char; 2]) -> Result<(), String> {
        let arity = functions::arity(name).ok_or_else(|| format!("the function {} is not evaluated", quoted(name)))?;
        let mut arguments = Vec::new();
        while let Some((argument, rest)) = split_outside(text, brackets, ',').filter(|_| arguments.len() + 1 < arity) {
            arguments.push(argument);
            text = rest;
        }
        arguments.extend((arity > 0).then_some(text));
        self.steps.push(Step::Apply(name, arguments.len()));
        self.steps.extend(arguments.into_iter().rev().flat_map(|argument| [Step::Expand(argument), Step::Open]));
        Ok(())
    }

    fn look_up(&mut self) -> Result<(), String> {
        let reference = self.texts.pop().unwrap_or_default();
        let mut name = &reference[..];
        // `$(SOURCES:.c=.o)` is short for a call of `patsubst`.
        if let Some((own, (from, to))) = name.split_once(':').and_then(|(own, rest)| Some((own, rest.split_once('=')?)))
        {
            let stem = if from.contains('%') { "" } else { "%" };
            self.texts.extend([format!("{stem}{from}"), format!("{stem}{to}"), String::new()]);
            self.steps.push(Step::Apply("patsubst", 3));
            name = own;
        }
        let Some(Variable { value, is_simple, .. }) = self.known.get(name) else {
            self.doubt.get_or_insert_with(|| Doubt::Unset(quoted(name)));
            return Ok(());
        };
        self.doubt = self.doubt.take().max(value.doubt.clone());
        if *is_simple {
            return self.write(&value.text);
        }
        self.steps.push(Step::Expand(&value.text));
        Ok(())
    }
}
