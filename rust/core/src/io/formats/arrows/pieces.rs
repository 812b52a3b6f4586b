//! Cuts a line of arrows into labels and the signs between them.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Forward,
    Backward,
    Both,
}

/// Each comes before the shorter ones that start it.
const ARROWS: [(&str, Way); 14] = [
    ("->", Way::Forward),
    ("-->", Way::Forward),
    ("-- ", Way::Both),
    ("=>", Way::Forward),
    ("==>", Way::Forward),
    ("<-->", Way::Both),
    ("<->", Way::Both),
    ("<--", Way::Backward),
    ("<-", Way::Backward),
    ("→", Way::Forward),
    ("⟶", Way::Forward),
    ("⇒", Way::Forward),
    ("←", Way::Backward),
    ("↔", Way::Both),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Piece<'a> {
    Bare(&'a str),
    /// The text between quotes, with its escapes.
    Quoted(&'a str),
    Arrow {
        way: Way,
        is_spaced: bool,
    },
    Comma,
    Semicolon,
    /// The rest of the line, from a list such as `[weight=3]` on.
    Attributes(&'a str),
    /// The rest of the line, after the colon of `a -> b: calls`.
    Caption(&'a str),
    OpenQuote,
    Comment,
}

/// A short cut for `a -> b`, where the labels hold nothing that could be a sign.
#[inline]
pub(super) fn plain_edge(text: &str) -> Option<[&str; 2]> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'/' | b':' | b'@' | b'-');
    let (tail, rest) = text.split_at(text.bytes().position(|byte| !is_plain(byte))?);
    let head = rest.strip_prefix(" -> ")?;
    let starts_well = |label: &str| label.starts_with(|c: char| c.is_ascii_alphanumeric());
    (starts_well(tail) && starts_well(head) && head.bytes().all(is_plain)).then_some([tail, head])
}

/// Takes linear time.
pub(super) fn split<'a>(text: &'a str, comment_marks: &[char], has_captions: bool) -> Vec<Piece<'a>> {
    let text = without_bullet(text);
    // Beside an arrow between blanks, one that touches its neighbours belongs to a name: `p->next -> q`.
    let needs_blank = text.contains(" -> ");
    let (mut pieces, mut start, mut depth) = (Vec::with_capacity(4), 0, 0usize);
    let mut follows_arrow = false;
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii_alphanumeric()) {
        if at < start || c.is_whitespace() {
            start += if at == start { c.len_utf8() } else { 0 };
            continue;
        }
        let (rest, follows_blank) = (&text[at..], text[..at].ends_with([' ', '\t', ';']));
        let awaits_label = at == start && matches!(pieces.last(), None | Some(Piece::Arrow { .. } | Piece::Comma));
        let is_comment = rest.starts_with(comment_marks) || rest.starts_with("//");
        let found = match c {
            '"' if at == start => Some(quoted(rest)),
            // Commas inside brackets belong to the name: `f(a, b)`.
            ',' if depth == 0 => Some((Piece::Comma, 1)),
            ';' => Some((Piece::Semicolon, 1)),
            ':' if has_captions && follows_arrow && !awaits_label && depth == 0 && starts_caption(rest) => {
                Some((Piece::Caption(rest[1..].trim().trim_end_matches(';')), rest.len()))
            }
            '[' if !awaits_label && starts_attributes(rest) => Some((Piece::Attributes(rest), rest.len())),
            _ if (is_comment && follows_blank && !awaits_label) || rest.starts_with("// ") => {
                Some((Piece::Comment, rest.len()))
            }
            _ => arrow(rest, follows_blank, needs_blank),
        };
        match found {
            Some((piece, len)) => {
                pieces.extend((start < at).then(|| Piece::Bare(text[start..at].trim_end())));
                pieces.extend((piece != Piece::Comment).then_some(piece));
                (start, depth) = (at + len, 0);
                follows_arrow = matches!(piece, Piece::Arrow { .. }) || (follows_arrow && piece != Piece::Semicolon);
            }
            None if matches!(c, '(' | '[' | '{') => depth += 1,
            None if matches!(c, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            None => {}
        }
    }
    pieces.extend((start < text.len()).then(|| Piece::Bare(text[start..].trim_end())));
    pieces
}

pub(super) fn statements<'a, 'b>(pieces: &'b [Piece<'a>]) -> impl Iterator<Item = &'b [Piece<'a>]> {
    pieces.split(|&piece| piece == Piece::Semicolon).filter(|statement| !statement.is_empty())
}

/// An item of a list, as in Markdown. In `* -> a` the star is a vertex.
fn without_bullet(text: &str) -> &str {
    let item = text.trim_start().strip_prefix(['-', '*', '•']).and_then(|item| item.strip_prefix(' '));
    item.filter(|item| item.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '"')).unwrap_or(text)
}

fn arrow(text: &str, follows_blank: bool, needs_blank: bool) -> Option<(Piece<'static>, usize)> {
    let &(arrow, way) = ARROWS.iter().find(|(arrow, _)| text.starts_with(arrow))?;
    let is_spaced = follows_blank || text[arrow.len()..].starts_with([' ', '\t']);
    let is_arrow = is_spaced || !(needs_blank || arrow == "-- ");
    is_arrow.then_some((Piece::Arrow { way, is_spaced }, arrow.len()))
}

/// A quote inside is doubled, or follows a backslash.
fn quoted(text: &str) -> (Piece<'_>, usize) {
    let mut at = 1;
    loop {
        match &text.as_bytes()[at..] {
            [] => return (Piece::OpenQuote, at),
            [b'\\' | b'"', b'"', ..] => at += 2,
            [b'"', ..] => return (Piece::Quoted(&text[1..at]), at + 1),
            _ => at += 1,
        }
    }
}

fn starts_caption(text: &str) -> bool {
    text[1..].starts_with([' ', '\t'])
}

fn starts_attributes(text: &str) -> bool {
    text[1..].trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | ' ' | '"')).starts_with('=')
}
