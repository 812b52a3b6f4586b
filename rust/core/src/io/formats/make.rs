//! Rules such as `target: needs`, as in a Makefile or from `cc -M`. Each gives edges from its targets to its needs.

use super::attributes::{Collector, Terms};
use crate::io::columns::names::is_in;
use crate::io::lines::{Line, quoted};
use crate::io::{Grammar, Options, Output};
use crate::{Error, Result};

const DIRECTIVES: &str = "include -include sinclude ifeq ifneq ifdef ifndef else endif export unexport override vpath";

/// Targets and needs. The colon of `C:\src` or `host:80` parts them only if nothing else could.
fn rule(text: &str) -> Option<(&str, &str)> {
    let ends_word = |&at: &usize| text[at + 1..].chars().next().is_none_or(char::is_whitespace);
    let colon = text.match_indices(':').map(|(at, _)| at).find(ends_word).or_else(|| text.find(':'))?;
    Some((text[..colon].trim_end_matches([':', '&']).trim(), &text[colon + 1..]))
        .filter(|(targets, _)| !targets.is_empty())
}

/// `CC = gcc` or `FLAGS += -O2`.
fn is_assignment(text: &str) -> bool {
    let after_name = text.trim_start().trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '.'));
    after_name.trim_start().trim_start_matches([':', '?', '+', '!']).starts_with('=')
}

fn is_directive(text: &str) -> bool {
    text.split_whitespace().next().is_some_and(|first| is_in(DIRECTIVES, first))
}

/// Whether the line could be nothing but a rule with one target.
fn is_plain_rule(text: &str) -> bool {
    rule(text).is_some_and(|(target, needs)| {
        let is_one_word = !target.replace("\\ ", "").contains([' ', '\t', ',', ';', '|', '"']);
        let is_set_off =
            needs.is_empty() || needs.starts_with([' ', '\t']) || !needs.contains([' ', '\t', ',', ';', '|']);
        is_one_word && is_set_off && !needs.trim_end().ends_with(':')
    })
}

pub(in crate::io) fn fits<'a>(lines: impl Iterator<Item = Line<'a>>) -> bool {
    // In a table `%` starts a comment, and here a pattern such as `%.o: %.c`.
    let is_pattern = |text: &str| text.starts_with("%.") && is_plain_rule(text);
    let is_telling = |line: &Line| !line.is_blank() && (!line.is_remark() || is_pattern(line.text));
    let (mut rules, mut others, mut is_continued) = (0, 0, false);
    for Line { text, .. } in lines.filter(is_telling) {
        let is_recipe = rules > 0 && text.strip_prefix('\t').is_some_and(|command| !command.trim().contains('\t'));
        if !std::mem::replace(&mut is_continued, text.ends_with('\\')) && !is_assignment(text) {
            let has_many_targets =
                text.split_once(": ").is_some_and(|(targets, _)| !targets.contains([',', ';', '|', '\t']));
            rules += usize::from(is_plain_rule(text));
            others += usize::from(!is_plain_rule(text) && !is_recipe && !is_directive(text) && !has_many_targets);
        }
    }
    rules > others
}

/// Blanks and commas part the words, unless a backslash comes first. `[a, b]` is a list too.
fn words(text: &str) -> Vec<String> {
    let text = text.trim();
    let list = text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
    let guarded = list.unwrap_or(text).replace("\\ ", "\0").replace("\\#", "#");
    let (mut is_quoted, mut depth) = (false, 0usize);
    let parts = |c: char| {
        is_quoted ^= c == '"';
        depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        !is_quoted && depth == 0 && (c.is_whitespace() || matches!(c, ',' | '|'))
    };
    let bare = guarded.split(parts).map(|word| word.trim_matches(['"', '\'']));
    bare.filter(|word| !word.is_empty()).map(|word| word.replace('\0', " ")).collect()
}

/// What a line that ends in a backslash leaves to the next.
enum Continuation {
    /// The first targets of a rule whose colon is still to come.
    Targets(Vec<String>),
    NeedsOf(Vec<String>),
    Skipped,
}

pub(in crate::io) struct Make {
    collector: Collector,
    comment_marks: Vec<char>,
    continuation: Option<Continuation>,
    /// Whether a line that starts with a tab is now a recipe.
    follows_rule: bool,
    has_rules: bool,
}

impl Make {
    pub fn new(options: &Options) -> Result<Self> {
        let (collector, comment_marks) =
            (Collector::new(options, None)?, options.comment.as_deref().unwrap_or("#").chars().collect());
        Ok(Self { collector, comment_marks, continuation: None, follows_rule: false, has_rules: false })
    }

    /// Reads a line that continues none, and returns what a backslash would carry on.
    fn start(&mut self, line: Line, text: &str, is_continued: bool, output: &mut Output) -> Result<Continuation> {
        let is_indented = text.starts_with('\t');
        if is_indented && self.follows_rule {
            if is_plain_rule(text) && text.contains(": ") {
                output.warn("recipe", line.number, || {
                    format!("{} starts with a tab, so it is skipped as a recipe", quoted(text))
                });
            }
            return Ok(Continuation::Skipped);
        }
        if text.trim().is_empty() || is_assignment(text) {
            return Ok(Continuation::Skipped);
        }
        if is_directive(text) && !is_plain_rule(text) {
            output.warn("directive", line.number, || {
                format!("{} is not followed; every rule in the file is read", quoted(text))
            });
            return Ok(Continuation::Skipped);
        }
        if rule(text).is_none() && !is_continued && !self.has_rules {
            output.warn_of_title(line.number, text);
            return Ok(Continuation::Skipped);
        }
        (self.follows_rule, self.has_rules) = (!is_indented, true);
        self.targets(line, Vec::new(), text, is_continued, output)
    }

    fn targets(
        &mut self,
        line: Line,
        mut targets: Vec<String>,
        text: &str,
        is_continued: bool,
        output: &mut Output,
    ) -> Result<Continuation> {
        let Some((more, needs)) = rule(text) else {
            targets.extend(words(text));
            let no_rule = || line.error(format!("expected a rule such as 'target: needs', got {}", quoted(text)));
            return is_continued.then_some(Continuation::Targets(targets)).ok_or_else(no_rule);
        };
        // `.PHONY` and its like are settings.
        let is_special =
            more.strip_prefix('.').is_some_and(|name| name.chars().all(|c| c.is_ascii_uppercase() || c == '_'));
        if is_special || is_assignment(needs) {
            return Ok(Continuation::Skipped);
        }
        doubt_variables(line, more, output);
        targets.extend(words(more));
        targets.iter().for_each(|target| output.declare(target));
        self.needs(line, targets, needs, output)
    }

    fn needs(&mut self, line: Line, targets: Vec<String>, text: &str, output: &mut Output) -> Result<Continuation> {
        let (needs, has_recipe) = text.split_once(';').map_or((text, false), |(needs, _)| (needs, true));
        doubt_variables(line, needs, output);
        for need in words(needs) {
            if need.ends_with(':') {
                return Err(line.error(format!("a rule has one colon, but {} has another", quoted(&need))));
            }
            targets
                .iter()
                .try_for_each(|target| self.collector.push(line, [target, &need], Terms::default(), output))?;
        }
        Ok(if has_recipe { Continuation::Skipped } else { Continuation::NeedsOf(targets) })
    }
}

fn doubt_variables(line: Line, text: &str, output: &mut Output) {
    if ["$(", "${", "%."].iter().any(|sign| text.contains(sign)) {
        output.warn("variables", line.number, || "variables and patterns are not expanded, but read as labels".into());
    }
}

impl Grammar for Make {
    fn reading(&self) -> String {
        "rules such as 'target: needs'".into()
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        self.collector.count(line);
        let (text, is_continued) =
            line.text.trim_end().strip_suffix('\\').map_or((line.text, false), |text| (text, true));
        let starts_word = |&at: &usize| at == 0 || text[..at].ends_with([' ', '\t']);
        let comment = text.match_indices(&self.comment_marks[..]).map(|(at, _)| at).find(starts_word);
        if let Some(comment) =
            text.strip_prefix('#').filter(|_| self.collector.doubts_comments() && is_plain_rule(text))
        {
            output.doubt_comment(line, comment);
        }
        let text = &text[..comment.unwrap_or(text.len())];
        let next = match self.continuation.take() {
            None => self.start(line, text, is_continued, output)?,
            Some(Continuation::Targets(first)) => self.targets(line, first, text, is_continued, output)?,
            Some(Continuation::NeedsOf(targets)) => self.needs(line, targets, text, output)?,
            Some(Continuation::Skipped) => Continuation::Skipped,
        };
        self.continuation = is_continued.then_some(next);
        Ok(())
    }

    fn finish(&mut self, last_line: usize, _: &mut Output) -> Result<()> {
        if self.continuation.is_some() {
            return Err(Error::format(
                Some(last_line),
                "the last line ends in a backslash, so the file seems cut short",
            ));
        }
        self.collector.finish()
    }
}
