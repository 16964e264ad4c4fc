//! Lists of decimal integers, as people and programs write them.
//!
//! White space, commas or semicolons part the numbers. Brackets, quotes and what Maple and Python put around a
//! list are passed over. Whatever could hide a missing or a split number is refused.

use crate::error::{Error, ErrorKind, Result};

const BYTE_ORDER_MARK: char = '\u{feff}';
const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
const BRACKETS: [(char, char); 4] = [('[', ']'), ('(', ')'), ('{', '}'), ('<', '>')];
/// Maple breaks a long line with a backslash, even inside a number.
const CONTINUATIONS: [&str; 3] = ["\\\r\n", "\\\n", "\\\r"];
/// Each is followed by a list in parentheses.
const LIST_MAKERS: [&str; 6] = ["array", "np.array", "Array", "Matrix", "Vector", "vector"];
/// Each is followed by a number in parentheses.
const NUMBER_MAKERS: [&str; 5] = ["mpz", "np.int32", "np.int64", "np.uint32", "np.uint64"];
const MAX_DEPTH: usize = 32;
const QUOTED_CHARACTERS: usize = 40;

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == BYTE_ORDER_MARK
}

fn ends_a_word(c: char) -> bool {
    is_space(c) || matches!(c, ',' | ';' | '\x1a') || BRACKETS.iter().any(|&(_, closing)| c == closing)
}

fn after_digits(text: &str) -> &str {
    &text[text.bytes().take_while(u8::is_ascii_digit).count()..]
}

fn after_name(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.'))
}

fn after_continuation(text: &str) -> Option<&str> {
    CONTINUATIONS.iter().find_map(|mark| text.strip_prefix(mark))
}

/// The part of `text` before its tail `rest`.
fn before<'a>(text: &'a str, rest: &str) -> &'a str {
    &text[..text.len() - rest.len()]
}

fn first_line(text: &str) -> &str {
    text.split(LINE_ENDS).next().unwrap_or(text)
}

/// Passes over the rest of a row, if it has only empty cells in quotes.
fn after_padding(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("\"\"")?.trim_start_matches([',', ';', '\t', '"']);
    (rest.is_empty() || rest.starts_with(LINE_ENDS)).then_some(rest)
}

/// Passes over `name :=`, `name =`, or the line with which a spreadsheet names its separator.
fn after_heading(text: &str) -> &str {
    let text = text.trim_start_matches(is_space);
    if let Some(rest) = ["sep=,", "sep=;", "sep=\t"].iter().find_map(|line| text.strip_prefix(line)) {
        return rest;
    }
    let rest = after_name(text).trim_start_matches(' ');
    let value = rest.strip_prefix(":=").or(rest.strip_prefix('='));
    value.filter(|_| text.starts_with(char::is_alphabetic)).unwrap_or(text)
}

/// A sign or none, and then digits, perhaps over several lines.
pub struct Numeral<'a> {
    text: &'a str,
    /// From the numeral to the end of the list.
    place: &'a str,
}

impl Numeral<'_> {
    pub fn is_negative(&self) -> bool {
        self.text.starts_with('-')
    }

    pub fn digits(&self) -> impl Iterator<Item = u8> {
        self.text.bytes().filter(u8::is_ascii_digit)
    }

    pub fn max_digits(&self) -> usize {
        self.text.len()
    }
}

/// The numeral that begins `text`, bare, quoted or in a call, and what follows it.
fn numeral(text: &str) -> Option<(Numeral<'_>, &str)> {
    let called = || NUMBER_MAKERS.iter().find_map(|name| text.strip_prefix(name)?.strip_prefix('('));
    let (start, closing) = match text.as_bytes().first()? {
        b'"' | b'\'' => (text[1..].trim_start_matches(' '), &text[..1]),
        b'a'..=b'z' => (called()?, ")"),
        _ => (text, ""),
    };
    let unsigned = start.strip_prefix(['+', '-']).unwrap_or(start);
    let mut rest = Some(after_digits(unsigned)).filter(|rest| rest.len() < unsigned.len())?;
    while let Some(next_line) = after_continuation(rest) {
        rest = after_digits(next_line);
    }
    let found = Numeral { text: before(start, rest), place: text };
    // Python 2 marks its long integers.
    rest = rest.strip_prefix('L').unwrap_or(rest);
    if !closing.is_empty() {
        rest = rest.trim_start_matches(' ').strip_prefix(closing)?;
    }
    let mut following = rest.chars();
    let Some(next) = following.next() else { return Some((found, rest)) };
    // A no-break space between digits groups the thousands of one number.
    let groups = matches!(next, '\u{a0}' | '\u{2009}' | '\u{202f}')
        && following.next().is_some_and(|c| c.is_ascii_digit());
    (ends_a_word(next) && !groups).then_some((found, rest))
}

/// Whether a line could be one number with commas between its thousands.
fn looks_grouped(line: &str) -> bool {
    let mut groups = line.trim_matches(is_space).trim_start_matches(['+', '-']).split(',');
    let is_group = |group: &str, least| (least..=3).contains(&group.len()) && after_digits(group).is_empty();
    groups.next().is_some_and(|first| is_group(first, 1) && !first.starts_with('0'))
        && groups.next().is_some_and(|second| is_group(second, 3))
        && groups.all(|group| is_group(group, 3))
}

/// What has been read of a line outside all brackets, which is a spreadsheet's row.
#[derive(Default)]
struct Row {
    numbers: usize,
    /// A space stands for any white space.
    separator: Option<char>,
}

/// Reads the numerals of a text in turn.
pub struct List<'a> {
    text: &'a str,
    rest: &'a str,
    count: usize,
    /// The opening brackets that are not closed yet, each with the text after it.
    open: Vec<&'a str>,
    /// The text from the first comma or semicolon since the last item, which is a number or an inner list.
    separators: Option<&'a str>,
    /// Whether this row or list has had an item.
    follows_item: bool,
    row: Row,
    /// How the first row with numbers ended, and the latest: the text from its trailing separator, if it had one.
    row_ends: Option<[Option<&'a str>; 2]>,
    /// Whether the rows differ in their number of commas, once that is known.
    ragged: Option<bool>,
}

impl<'a> List<'a> {
    pub fn new(text: &'a str) -> Self {
        let rest = after_heading(text);
        let row = Row::default();
        Self {
            text,
            rest,
            count: 0,
            open: Vec::new(),
            separators: None,
            follows_item: false,
            row,
            row_ends: None,
            ragged: None,
        }
    }

    /// An error at the place of `numeral`.
    pub fn refuse(&self, numeral: &Numeral, cause: &str) -> Error {
        self.error(numeral.place, numeral.text, cause)
    }

    fn error(&self, place: &str, found: &str, cause: &str) -> Error {
        let read = before(self.text, place);
        let line = 1 + read.matches(LINE_ENDS).count() - read.matches("\r\n").count();
        let column = 1 + read
            .chars()
            .rev()
            .take_while(|c| !LINE_ENDS.contains(c))
            .filter(|&c| c != BYTE_ORDER_MARK)
            .count();
        let shown: String = found.chars().take(QUOTED_CHARACTERS).collect();
        let cut = if shown.len() < found.len() { "..." } else { "" };
        Error::new(
            ErrorKind::InvalidArgument,
            format!("line {line}, column {column}: found {shown:?}{cut}: {cause}"),
        )
    }

    fn error_in_line(&self, place: &str, cause: &str) -> Error {
        self.error(place, first_line(place), cause)
    }

    /// The next numeral, or none at the end. The text after it is not looked at yet.
    pub fn next_numeral(&mut self) -> Result<Option<Numeral<'a>>> {
        while let Some(c) = self.rest.chars().next() {
            let place = self.rest;
            let rest = &self.rest[c.len_utf8()..];
            self.rest = rest;
            if LINE_ENDS.contains(&c) && self.open.is_empty() {
                if self.row.numbers > 0 {
                    self.row_ends.get_or_insert([self.separators; 2])[1] = self.separators;
                }
                (self.separators, self.follows_item, self.row) = (None, false, Row::default());
            } else if is_space(c) || (c == '\x1a' && rest.is_empty()) {
                // DOS ends a file with that control character.
            } else if let Some((numeral, rest)) = numeral(place) {
                self.begin_item(place)?;
                self.check_row(place)?;
                (self.rest, self.count, self.separators, self.follows_item) =
                    (rest, self.count + 1, None, true);
                return Ok(Some(numeral));
            } else if c == ',' || c == ';' {
                self.separators.get_or_insert(place);
            } else {
                self.punctuation(place, c)?;
            }
        }
        self.open
            .last()
            .map_or(Ok(None), |place| Err(self.error_in_line(place, "this bracket is never closed")))
    }

    /// Separators may trail, as in a padded row. Before an item, only one may stand, and only after another item.
    fn begin_item(&self, place: &str) -> Result<()> {
        match self.separators {
            Some(first) if !self.follows_item || before(first, place).matches([',', ';']).count() > 1 => {
                Err(self.error_in_line(first, &format!("the cell before number {} is empty", self.count)))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a short row, and commas that mark decimals or thousands where the text shows that they do.
    fn check_row(&mut self, place: &'a str) -> Result<()> {
        if !self.open.is_empty() {
            return Ok(());
        }
        // A list that wraps, or a padded table, ends every row but the last alike.
        if let Some([Some(end), None] | [None, Some(end)]) = self.row_ends {
            return Err(self.error_in_line(end, "the last cell of this row is empty"));
        }
        let read = before(self.text, place);
        let row = || {
            self.text[read.trim_end_matches(|c| !LINE_ENDS.contains(&c)).len()..].trim_start_matches(is_space)
        };
        let separator = self.separators.and_then(|text| text.chars().next()).unwrap_or(' ');
        self.row.numbers += 1;
        if self.row.numbers > 1 && *self.row.separator.get_or_insert(separator) != separator {
            return Err(
                self.error_in_line(row(), "write whole numbers, with one kind of separator in a line")
            );
        }
        if self.row.numbers == 2 && separator == ',' {
            let line = first_line(row());
            if looks_grouped(line) && (line.contains(",0") || self.is_ragged()) {
                return Err(self.error_in_line(
                    row(),
                    "drop the commas if they mark thousands, or else put a space after each",
                ));
            }
        }
        Ok(())
    }

    fn is_ragged(&mut self) -> bool {
        *self.ragged.get_or_insert_with(|| {
            let rows =
                after_heading(self.text).split(LINE_ENDS).filter(|line| line.contains(char::is_numeric));
            let mut commas = rows.map(|line| line.matches(',').count());
            commas.next().is_some_and(|first| commas.any(|other| other != first))
        })
    }

    /// Passes over what begins with `c` at `place`, and is neither a number nor a separator.
    fn punctuation(&mut self, place: &'a str, c: char) -> Result<()> {
        let closing = |opened: &str| {
            BRACKETS.iter().find(|&&(opening, _)| opened.starts_with(opening)).map(|pair| pair.1)
        };
        let after = after_name(place);
        let ends_statement =
            c == ':' && self.open.is_empty() && before(self.text, place).ends_with([']', ')', '}', '>']);
        if closing(place).is_some() && self.open.len() < MAX_DEPTH {
            self.begin_item(place)?;
            self.open.push(place);
            (self.separators, self.follows_item) = (None, false);
        } else if self.open.pop_if(|opened| closing(opened) == Some(c)).is_some() {
            (self.separators, self.follows_item) = (None, true);
        } else if LIST_MAKERS.contains(&before(place, after)) && after.starts_with("([") {
            self.rest = after;
        } else if let Some(kind) = place.strip_prefix("dtype=").filter(|_| !self.open.is_empty()) {
            self.rest = after_name(kind);
        } else if let Some(rest) = after_continuation(place).or(after_padding(place)) {
            self.rest = rest;
        } else if !ends_statement {
            let rest = match c {
                '"' | '\'' => self.rest.split_once(c).map_or("", |(_, rest)| rest),
                _ => self.rest.trim_start_matches(|c: char| !c.is_ascii() || !ends_a_word(c)),
            };
            let cause = format!("number {} is not a decimal integer", self.count);
            return Err(self.error(place, first_line(before(place, rest)), &cause));
        }
        Ok(())
    }
}
