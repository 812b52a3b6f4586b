//! Tells rules from other lines, and a Makefile from a list such as `app: lib, util`.

use super::rules::Rule;
use super::syntax::{Assignment, Operator, Statement, before, continued, first_word, statement};
use crate::io::lines::Line;
use crate::io::numerals::is_numeral;

/// So many assignments and nothing else are the start of a long Makefile.
const MANY_SETTINGS: usize = 20;

/// How many lines of each kind there are.
#[derive(Default)]
pub(super) struct Survey {
    rules: usize,
    /// Lines such as `a b:c`, which are rules only in a Makefile.
    loose_rules: usize,
    /// Recipes, assignments and directives that no table would have.
    settings: usize,
    others: usize,
}

impl Survey {
    pub fn of<'a>(lines: impl Iterator<Item = Line<'a>>) -> Self {
        let (mut survey, mut is_continued, mut follows_rule, mut definitions) = (Self::default(), false, false, 0);
        for line in lines {
            let text = before(line.text, &['#']);
            let rule = Rule::new(text);
            // In a table `%` starts a comment, and here a pattern such as `%.o: %.c`.
            let is_remark = line.is_remark() && !rule.as_ref().is_some_and(|rule| rule.needs.contains('%'));
            let goes_on = continued(line.text).is_some();
            if std::mem::replace(&mut is_continued, goes_on) || line.is_blank() || is_remark {
                continue;
            }
            let is_command = text.strip_prefix('\t').is_some_and(|command| !command.trim().contains('\t'));
            let is_recipe = follows_rule && is_command;
            follows_rule |= !text.starts_with('\t') && (rule.is_some() || goes_on);
            match (statement(text), rule) {
                (Statement::Define(_), _) => (definitions, survey.settings) = (definitions + 1, survey.settings + 1),
                _ if definitions > 0 => definitions -= usize::from(first_word(text).0 == "endef"),
                (_, Some(rule)) if is_recipe && rule.is_plain() && text.contains(": ") => survey.rules += 1,
                _ if is_recipe => survey.settings += 1,
                (Statement::Assignment(assignment), _) => survey.settings += usize::from(is_typical(assignment, text)),
                (Statement::Conditional(..), _) => survey.settings += 1,
                (Statement::Outward(_) | Statement::Undefine(_), _) | (Statement::Setting, None) => {}
                (_, Some(rule)) if rule.is_plain() || has_many_targets(&rule) => survey.rules += 1,
                _ if text.starts_with("$(") => survey.settings += 1,
                (_, rule) if rule.is_some() || goes_on => survey.loose_rules += 1,
                // A recipe with blanks in place of its tab is refused as a part of a Makefile.
                _ if follows_rule && survey.rules > 0 && text.starts_with("  ") => {}
                _ => survey.others += 1,
            }
        }
        survey
    }

    pub fn is_makefile(&self) -> bool {
        self.settings > 0
    }

    pub fn has_mostly_rules(&self) -> bool {
        match 2 * self.settings + self.rules > self.loose_rules && self.is_makefile() {
            true => self.rules + self.loose_rules > self.others || (self.others == 0 && self.settings >= MANY_SETTINGS),
            false => self.rules > self.loose_rules + self.others,
        }
    }
}

/// `cc = gcc` and `CC=gcc`, but not the `cn=ann,cn=bob` of a table.
fn is_typical(Assignment { name, operator, .. }: Assignment, text: &str) -> bool {
    let is_loud =
        name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_') && !text.contains([',', ';', '|', '\t']);
    operator != Operator::Recursive
        || before(text, &['=']).ends_with([' ', '\t'])
        || (is_loud && text.matches('=').count() == 1)
}

/// `a.o b.o: c.h`, but not the `a b: 5` of an edge with its weight.
fn has_many_targets(rule: &Rule) -> bool {
    let is_set_off = rule.needs.starts_with([' ', '\t']) || rule.pattern.is_some();
    is_set_off && !rule.targets.contains([',', '|', '\t', '"']) && !is_numeral(rule.needs.trim())
}
