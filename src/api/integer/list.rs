//! Lists of decimal integers, as people and programs write them.
//!
//! White space, commas or semicolons part the numbers. Brackets, quotes and what Maple and Python put around a
//! list are passed over. Whatever could hide a missing or a split number is refused.

use crate::error::{Error, ErrorKind, Result};
use std::mem;

const BYTE_ORDER_MARK: char = '\u{feff}';
const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
const BRACKETS: [(char, char); 4] = [('[', ']'), ('(', ')'), ('{', '}'), ('<', '>')];
/// Maple breaks a long line with a backslash, even inside a number.
const CONTINUATIONS: [&str; 3] = ["\\\r\n", "\\\n", "\\\r"];
/// Functions of Python and Maple whose argument is a list, as in `array([1, 2])`.
const LIST_MAKERS: [&str; 6] = ["array", "np.array", "Array", "Matrix", "Vector", "vector"];
/// Functions of Python whose argument is one number, as in `mpz(1)`.
const NUMBER_MAKERS: [&str; 5] = ["mpz", "np.int32", "np.int64", "np.uint32", "np.uint64"];
/// A spreadsheet computes in doubles, and so writes no decimal with more digits.
const MAX_DECIMAL_DIGITS: usize = 17;
const MAX_DEPTH: usize = 32;
const QUOTED_CHARACTERS: usize = 40;
const DECIMAL_COMMA: &str = "write whole numbers if the comma marks decimals, or else put a space after it";
const BRACKETED_CELL: &str =
    "write a negative number with a minus sign, and put brackets around every row or none";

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

/// An optional sign and then digits, perhaps over several lines.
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

/// The digits after the comma, if a line could be one number with a decimal comma.
fn decimal_places(line: &str) -> Option<&str> {
    let (whole, places) = line.trim_start_matches(['+', '-']).split_once(',')?;
    let is_digits = |part: &str| !part.is_empty() && after_digits(part).is_empty();
    let is_padded = whole.len() > 1 && whole.starts_with('0');
    let fits = whole.len() + places.len() <= MAX_DECIMAL_DIGITS;
    (is_digits(whole) && is_digits(places) && !is_padded && fits).then_some(places)
}

fn names_another_separator(text: &str) -> bool {
    ["sep=;", "sep=\t"].iter().any(|line| text.trim_start_matches(is_space).starts_with(line))
}

/// What follows the one number in parentheses that begins `text`. That is how an account writes a negative number.
fn after_parenthesised(text: &str) -> Option<&str> {
    let (_, rest) = numeral(text.strip_prefix('(')?.trim_start_matches(' '))?;
    rest.trim_start_matches(' ').strip_prefix(')')
}

/// Whether the text before and after some place would make one number with a decimal comma or with grouped thousands.
fn could_join(left: &str, right: &str) -> bool {
    let Some(next) = right.strip_prefix([',', ' ']) else { return false };
    let digits = next.len() - after_digits(next).len();
    left.ends_with(|c: char| c.is_ascii_digit())
        && if right.starts_with(',') { digits > 0 } else { digits == 3 }
}

/// What the commas of all rows together suggest.
#[derive(Clone, Copy)]
struct Commas {
    /// The rows differ in their number of commas, as in a column of numbers with grouped thousands.
    are_ragged: bool,
    /// No row has two commas, and a row of numbers has none, as in a column of whole and decimal numbers.
    suggest_decimals: bool,
}

impl Commas {
    fn of(text: &str) -> Self {
        let rows = after_heading(text).split(LINE_ENDS).filter(|line| line.contains(char::is_numeric));
        let counts = rows.clone().map(|line| line.matches(',').count());
        let most = counts.clone().max();
        let is_plain =
            |line: &str| line.chars().all(|c| c.is_ascii_digit() || is_space(c) || "+-;\"".contains(c));
        Self {
            are_ragged: counts.min() != most,
            suggest_decimals: most == Some(1) && rows.clone().any(is_plain),
        }
    }
}

/// The kinds of item that one list has had.
#[derive(Default)]
struct Items<'a> {
    has_bare_number: bool,
    /// The text from the first bracket that could hold a cell rather than an inner list.
    bracketed_cell: Option<&'a str>,
}

/// What has been read of a line outside all brackets, which is a spreadsheet's row.
#[derive(Default)]
struct Row {
    numbers: usize,
    /// The separator between the numbers so far, where a space stands for every kind of white space.
    separator: Option<char>,
}

/// Reads the numerals of a text in turn.
pub struct List<'a> {
    text: &'a str,
    rest: &'a str,
    count: usize,
    /// The opening brackets that are not closed yet, each with the text after it, and the items before it in its list.
    open: Vec<(&'a str, Items<'a>)>,
    /// The items so far of the innermost open list, or else of the text outside all brackets.
    items: Items<'a>,
    /// The text from the first comma or semicolon since the last item, which is a number or an inner list.
    separators: Option<&'a str>,
    /// Whether this row or list has had an item.
    follows_item: bool,
    row: Row,
    /// How the first row with numbers ended, and the latest: the text from its trailing separator, if it had one.
    row_ends: Option<[Option<&'a str>; 2]>,
    /// Found when a line first needs it, since that takes a pass over the whole text.
    commas: Option<Commas>,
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
            items: Items::default(),
            separators: None,
            follows_item: false,
            row,
            row_ends: None,
            commas: None,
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

    /// The next numeral, or none at the end. A reader that stops before the end must call [`stop_after`](Self::stop_after).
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
                // DOS ends a file with Ctrl-Z, which is 0x1a.
            } else if let Some((numeral, rest)) = numeral(place) {
                self.begin_item(place)?;
                self.items.has_bare_number = true;
                self.check_items()?;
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
            .map_or(Ok(None), |(place, _)| Err(self.error_in_line(place, "this bracket is never closed")))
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
            // Semicolons pad a row, and show that its commas do not part cells.
            let line = first_line(row()).trim_end_matches(|c| is_space(c) || c == ';');
            let is_in_cell = first_line(row()).contains(";;") || names_another_separator(self.text);
            if let Some(places) = decimal_places(line)
                && !looks_grouped(line)
                && (is_in_cell
                    || places.len() > 1 && places.starts_with('0')
                    || self.commas().suggest_decimals)
            {
                return Err(self.error_in_line(row(), DECIMAL_COMMA));
            }
            if looks_grouped(line) && (is_in_cell || line.contains(",0") || self.commas().are_ragged) {
                return Err(self.error_in_line(
                    row(),
                    "drop the commas if they mark thousands, or else put a space after each",
                ));
            }
        }
        Ok(())
    }

    fn commas(&mut self) -> Commas {
        *self.commas.get_or_insert_with(|| Commas::of(self.text))
    }

    /// Notes the bracket that opens at `place`, and refuses it if it may stand for a minus sign.
    fn check_bracket(&mut self, place: &'a str) -> Result<()> {
        let parenthesised = after_parenthesised(place);
        if self.open.is_empty() || parenthesised.is_some() {
            self.items.bracketed_cell.get_or_insert(place);
        }
        // Outside all brackets, `(5)` is a list only if the text has no other number.
        let has_company = |rest: &str| self.count > 0 || rest.contains(|c: char| c.is_ascii_digit());
        if self.open.is_empty() && parenthesised.is_some_and(has_company) {
            return Err(self.error_in_line(place, BRACKETED_CELL));
        }
        self.check_items()
    }

    fn check_items(&self) -> Result<()> {
        let among_bare = self.items.bracketed_cell.filter(|_| self.items.has_bare_number);
        among_bare.map_or(Ok(()), |place| Err(self.error_in_line(place, BRACKETED_CELL)))
    }

    /// Ends the reading at `last`, the latest numeral. Refuses that numeral if the rest of its line shows it to be a piece
    /// of a decimal or a grouped number. Other faults in the rest of the line do not concern the reader.
    pub fn stop_after(&mut self, last: &Numeral<'a>) -> Result<()> {
        let read = before(self.text, last.place);
        let left = read.strip_suffix([',', ' ']).unwrap_or("");
        let joins_left = could_join(left, &self.text[left.len()..]);
        let joins_right = could_join(before(self.text, self.rest), self.rest);
        if !self.open.is_empty() || !(joins_left || joins_right) {
            return Ok(());
        }
        let mut is_one_number = joins_right && self.rest.starts_with(',');
        for cell in 0.. {
            let is_gap = |c| c == ',' || c == ';' || is_space(c) && !LINE_ENDS.contains(&c);
            let place = self.rest.trim_start_matches(is_gap);
            let gap = before(self.rest, place);
            self.separators = gap.find([',', ';']).map(|at| &self.rest[at..]);
            let digits = place.len() - after_digits(place).len();
            is_one_number &= gap == "," && digits > 0 && (cell == 0 || digits == 3);
            let Some((_, rest)) = numeral(place) else {
                // 5,76E+17 and 1,234.5 are one number each, but 1,2.5 is two.
                if is_one_number && (digits == 3 || !after_digits(place).starts_with('.')) {
                    return Err(self.error_in_line(last.place, DECIMAL_COMMA));
                }
                let is_cell = !first_line(place).is_empty() && (digits > 0 || gap.contains(';'));
                return if is_cell { self.check_row(place) } else { Ok(()) };
            };
            self.check_row(place)?;
            is_one_number &= digits == 3;
            self.rest = rest;
        }
        Ok(())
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
            self.check_bracket(place)?;
            self.open.push((place, mem::take(&mut self.items)));
            (self.separators, self.follows_item) = (None, false);
        } else if let Some((_, outer)) = self.open.pop_if(|(opened, _)| closing(opened) == Some(c)) {
            self.items = outer;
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
