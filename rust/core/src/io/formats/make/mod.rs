//! Rules such as `target: needs`, as GNU make reads them. Each gives edges from its targets to its needs.
//!
//! The edges are those that the file itself spells out. What make would add from other files gives a warning, and a
//! rule whose names cannot be told without running something is refused.

mod conditionals;
mod functions;
mod rules;
mod survey;
mod syntax;
mod variables;

use super::attributes::{Collector, Terms};
use crate::io::columns::names::is_in;
use crate::io::lines::{Line, quoted};
use crate::io::{Grammar, Options, Output};
use crate::{Error, Result};
use conditionals::Conditionals;
use rules::{Rule, names, stem};
use survey::Survey;
use syntax::{Assignment, Statement, before, continued, first_word, statement};
use variables::{Doubt, Variables};

/// The targets that are settings.
const SPECIAL: &str = ".PHONY .SUFFIXES .DEFAULT .PRECIOUS .INTERMEDIATE .NOTINTERMEDIATE .SECONDARY .SECONDEXPANSION \
    .DELETE_ON_ERROR .IGNORE .LOW_RESOLUTION_TIME .SILENT .EXPORT_ALL_VARIABLES .NOTPARALLEL .ONESHELL .POSIX .WAIT \
    .NOEXPORT .MAKE";

/// The usual suffixes of rules such as `.c.o:`.
const SUFFIXES: &str = "a o c cc C cpp p f F m r y l s S h tex dvi sh el";

pub(in crate::io) fn fits<'a>(lines: impl Iterator<Item = Line<'a>>) -> bool {
    Survey::of(lines).has_mostly_rules()
}

/// A `define` that is open.
struct Definition {
    line: usize,
    opening: String,
    body: Vec<String>,
    /// How many more are open inside it.
    depth: usize,
}

pub(in crate::io) struct Make {
    collector: Collector,
    comment_marks: Vec<char>,
    is_makefile: bool,
    variables: Variables,
    conditionals: Conditionals,
    /// The lines so far that end in a backslash, and the number of the first.
    unfinished: Option<(usize, String)>,
    definition: Option<Definition>,
    recipe_prefix: char,
    /// Whether a line that starts with that is now a recipe.
    follows_rule: bool,
    has_rules: bool,
    expands_twice: bool,
}

impl Make {
    pub fn new(sample: &[Line], options: &Options) -> Result<Self> {
        Ok(Self {
            collector: Collector::new(options, None)?,
            comment_marks: options.comment.as_deref().unwrap_or("#").chars().collect(),
            is_makefile: Survey::of(sample.iter().copied()).is_makefile(),
            variables: Variables::new(),
            conditionals: Conditionals::default(),
            unfinished: None,
            definition: None,
            recipe_prefix: '\t',
            follows_rule: false,
            has_rules: false,
            expands_twice: false,
        })
    }

    /// Reads a line with all that continue it.
    fn read_whole(&mut self, line: Line, output: &mut Output) -> Result<()> {
        if let Some(definition) = self.definition.take() {
            self.go_on_defining(definition, line.text);
            return Ok(());
        }
        let is_plain_rule = |text| Rule::new(text).is_some_and(|rule| rule.is_plain());
        if self.follows_rule && line.text.starts_with(self.recipe_prefix) {
            if !self.is_makefile && line.text.contains(": ") && is_plain_rule(line.text) {
                output.warn("recipe", line.number, || {
                    format!("{} starts with a tab, so it is skipped as a recipe", quoted(line.text))
                });
            }
            return Ok(());
        }
        if let Some(comment) = line.text.strip_prefix('#')
            && self.collector.doubts_comments()
            && !self.is_makefile
            && is_plain_rule(line.text)
        {
            output.doubt_comment(line, comment);
        }
        let text = before(line.text, &self.comment_marks);
        let unguarded = text.contains("\\#").then(|| text.replace("\\#", "#"));
        let (text, is_taken) = (unguarded.as_deref().unwrap_or(text), self.conditionals.is_taken());
        match statement(text) {
            _ if text.trim().is_empty() => return Ok(()),
            Statement::Conditional(keyword, rest) => {
                return self.conditionals.read(line, keyword, rest, &mut self.variables);
            }
            Statement::Other => return self.rule(Line { text, ..line }, output),
            Statement::Define(_) => {
                self.definition =
                    Some(Definition { line: line.number, opening: text.into(), body: Vec::new(), depth: 0 });
            }
            Statement::Undefine(assignment) => self.assign(assignment, None),
            Statement::Outward(name)
            | Statement::Assignment(Assignment { name: name @ ("VPATH" | ".EXTRA_PREREQS"), .. }) => {
                if is_taken || self.conditionals.doubt().is_some() {
                    output.warn("directive", line.number, || {
                        format!("'{name}' is not followed, so any edges that it would add are missing")
                    });
                }
            }
            Statement::Assignment(assignment) => self.assign(assignment, Some(assignment.value)),
            Statement::Setting => {}
        }
        self.follows_rule &= !is_taken;
        Ok(())
    }

    fn assign(&mut self, assignment: Assignment, value: Option<&str>) {
        let (is_taken, doubt) = (self.conditionals.is_taken(), self.conditionals.doubt());
        if is_taken || doubt.is_some() {
            self.variables.assign(assignment, value, is_taken, doubt);
        }
        if assignment.name == ".RECIPEPREFIX" {
            self.recipe_prefix = self.variables.start_of(assignment.name).text.chars().next().unwrap_or('\t');
        }
    }

    fn go_on_defining(&mut self, mut definition: Definition, text: &str) {
        match first_word(before(text, &['#'])).0 {
            _ if text.starts_with(self.recipe_prefix) => {}
            "define" => definition.depth += 1,
            "endef" if definition.depth > 0 => definition.depth -= 1,
            "endef" => {
                if let Statement::Define(assignment) = statement(&definition.opening) {
                    self.assign(assignment, Some(&definition.body.join("\n")));
                }
                return;
            }
            _ => {}
        }
        definition.body.push(text.into());
        self.definition = Some(definition);
    }

    /// Expands a line, and reads the rule that it then is. A doubt counts even if its branch is not taken.
    fn rule(&mut self, line: Line, output: &mut Output) -> Result<()> {
        let (text, mut doubt) = (before(line.text, &[';']), self.conditionals.doubt());
        let is_taken = self.conditionals.is_taken();
        let expanded = (text.contains('$') && (is_taken || doubt.is_some())).then(|| self.variables.expand(text));
        let text = expanded.as_ref().map_or(text, |value| &value.text);
        // A line that only prints, or a recipe in a branch that is not taken, is no rule under any condition.
        doubt = doubt.filter(|_| text.contains(':')).max(expanded.as_ref().and_then(|value| value.doubt.clone()));
        match doubt {
            _ if !is_taken && line.text.starts_with(self.recipe_prefix) => {}
            Some(Doubt::Unknown(reason)) => return Err(line.error(format!("this rule cannot be read, as {reason}"))),
            Some(Doubt::Unset(name)) => output.warn("variables", line.number, || {
                format!("this rule depends on the variable {name}, which the file does not set, so it is read as empty")
            }),
            None => {}
        }
        if !is_taken || text.trim().is_empty() {
            return Ok(());
        }
        let Some(rule) = Rule::new(text).filter(|rule| !rule.targets.is_empty() || expanded.is_some()) else {
            if self.has_rules {
                return Err(line.error(format!("expected a rule such as 'target: needs', got {}", quoted(text))));
            }
            output.warn_of_title(line.number, text);
            return Ok(());
        };
        (self.follows_rule, self.has_rules) = (!line.text.starts_with('\t'), true);
        if self.expands_twice && rule.needs.contains('$') {
            return Err(line.error("this rule cannot be read, as .SECONDEXPANSION is not evaluated"));
        }
        self.edges(line, &rule, output)
    }

    fn edges(&mut self, line: Line, rule: &Rule, output: &mut Output) -> Result<()> {
        let (targets, mut needs) = (names(rule.targets, self.is_makefile), names(rule.needs, self.is_makefile));
        needs.retain(|need| need != ".WAIT");
        if let Some(need) = needs.iter().find(|need| need.ends_with(':') && !rule.needs.contains("\\:")) {
            return Err(line.error(format!("a rule has one colon, but {} has another", quoted(need))));
        }
        let pattern = rule.pattern.and_then(|pattern| names(pattern, true).pop());
        let mut stems = Vec::new();
        for target in &targets {
            if target.starts_with('.') && is_in(SPECIAL, target) {
                self.expands_twice |= target == ".SECONDEXPANSION";
                continue;
            }
            if self.is_implicit(target, &needs) {
                output.warn("pattern", line.number, || {
                    format!("the rule for {} is not applied, as that depends on which files exist", quoted(target))
                });
                continue;
            }
            let mismatch =
                |pattern| line.error(format!("{} does not match the pattern {}", quoted(target), quoted(pattern)));
            let stem =
                pattern.as_deref().map(|pattern| stem(pattern, target).ok_or_else(|| mismatch(pattern))).transpose()?;
            output.declare(target);
            stems.push((target, stem));
        }
        for need in &needs {
            for &(target, stem) in &stems {
                let filled = stem.map(|stem| need.replacen('%', stem, 1));
                self.collector.push(line, [target, filled.as_deref().unwrap_or(need)], Terms::default(), output)?;
            }
        }
        let is_wildcard = |name: &&String| name.contains('*') || (self.is_makefile && name.contains(['?', '[']));
        if let Some(name) = targets.iter().chain(&needs).find(is_wildcard) {
            output.warn("wildcard", line.number, || {
                format!("the wildcard {} is read as one vertex, not as the files that match it", quoted(name))
            });
        }
        Ok(())
    }

    /// Whether a target stands for all files of a kind, as in `%.o: %.c` and `.c.o:`.
    fn is_implicit(&self, target: &str, needs: &[String]) -> bool {
        let are_suffixes = |suffixes: &str| suffixes.split('.').all(|suffix| is_in(SUFFIXES, suffix));
        let has_stem = || target.starts_with('%') || needs.first().is_some_and(|need| need.contains('%'));
        let is_pattern = target.contains('%') && (self.is_makefile || has_stem());
        is_pattern || (needs.is_empty() && target.strip_prefix('.').is_some_and(are_suffixes))
    }
}

impl Grammar for Make {
    fn reading(&self) -> String {
        "rules such as 'target: needs'".into()
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        self.collector.count(line);
        self.variables.count(line.text.len());
        match (self.unfinished.take(), continued(line.text)) {
            (None, None) => return self.read_whole(line, output),
            (None, Some(start)) => self.unfinished = Some((line.number, start.trim_end_matches(' ').into())),
            (Some((number, mut text)), more) => {
                let piece = more.map_or(line.text, str::trim_end).trim_start();
                text.extend([if piece.is_empty() && more.is_some() { "" } else { " " }, piece]);
                match more {
                    Some(_) => self.unfinished = Some((number, text)),
                    None => self.read_whole(Line { number, text: &text }, output)?,
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self, last_line: usize, _: &mut Output) -> Result<()> {
        let open = [
            (self.unfinished.as_ref().map(|_| last_line), "the last line ends in a backslash"),
            (self.definition.as_ref().map(|definition| definition.line), "this 'define' has no 'endef'"),
            (self.conditionals.first_open_line(), "this conditional has no 'endif'"),
        ];
        match open.into_iter().find(|(line, _)| line.is_some()) {
            Some((line, what)) => Err(Error::format(line, format!("{what}, so the file seems cut short"))),
            None => self.collector.finish(),
        }
    }
}
