//! Where the parser goes on after an error, so that one run finds several.

use super::Parser;
use super::error::MISSING_STOP;
use crate::Diagnostic;
use crate::lexer::Token;

impl Parser<'_> {
    /// Moves the cursor to where the next statement most likely starts.
    pub(super) fn recover(&mut self, error: &Diagnostic) {
        let has_moved = self.cursor.span != self.start;
        if has_moved && self.cursor.starts_line() && !self.at(Token::Dot) {
            let has_ended = matches!(self.cursor.text_of(self.cursor.previous), "." | "?");
            if has_ended || error.message == MISSING_STOP {
                return;
            }
        }
        while !self.at(Token::End) {
            // A string that is not closed has swallowed the full stop.
            let ends = self.at(Token::Dot) || (self.at(Token::Invalid) && self.cursor.text().starts_with('"'));
            self.cursor.advance();
            // Within a line, a dot may be part of a decimal, a file name or a theory's operator.
            if ends && self.cursor.starts_line() && !matches!(self.cursor.token, Token::OpenSquare | Token::CloseBrace)
            {
                return;
            }
            if self.at(Token::CloseSquare) && self.cursor.peek() != Token::Dot {
                self.cursor.advance();
                if self.cursor.starts_line() {
                    return;
                }
            }
        }
    }
}
