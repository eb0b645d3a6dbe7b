//! Filling in placeholders, and telling what a link depends on.

use std::rc::Rc;

use obj_path::internal::printable;
use obj_path::limits::BYTES_PER_NODE;
use serde_json::Value;

use super::budget::TextId;
use super::{NoTarget, Reader};
use crate::content::{Content, Shape, Text, link_of, value_of};
use crate::link::Link;
use crate::placeholder::{Piece, Subject};
use crate::route::Route;
use crate::{Cursor, Error, ErrorKind, Result};

/// Something that a link reads directly.
pub(crate) enum Dependency<'s> {
    Node(Cursor<'s>),
    /// A reference that one of its paths goes through.
    Passed(Cursor<'s>),
    Variable(&'s str),
}

/// What a placeholder stands for in this read.
enum Choice<'s, 'p> {
    Node(Cursor<'s>, &'p Route),
    Variable(&'p str),
    Fallback(&'p [Piece]),
}

impl<'s> Reader<'s> {
    /// As in a shell, the fallback is for what is missing or empty; and here for null too.
    fn choose<'p>(
        &mut self,
        holder: &Cursor<'s>,
        subject: &'p Subject,
        fallback: Option<&'p [Piece]>,
    ) -> Result<Choice<'s, 'p>> {
        let route = match subject {
            Subject::Node(route) => route,
            Subject::Variable(name) => {
                let is_blank = self.store.layering.variable(name).is_none_or(|v| v.is_empty());
                let fallback = fallback.filter(|_| is_blank);
                return Ok(fallback.map_or(Choice::Variable(name), Choice::Fallback));
            }
        };
        match (self.travel(holder, route, &mut |_| {}), fallback) {
            (Ok(target), Some(fallback)) if self.wait(holder, |it| it.is_blank(&target))? => {
                Ok(Choice::Fallback(fallback))
            }
            (Ok(target), _) => Ok(Choice::Node(target, route)),
            (Err(NoTarget::Missing(..) | NoTarget::Unreachable), Some(fallback)) => {
                Ok(Choice::Fallback(fallback))
            }
            (Err(miss), _) => Err(miss.into_error(holder, Some(route))),
        }
    }

    fn is_blank(&mut self, at: &Cursor<'s>) -> Result<bool> {
        let end = self.remembered_end(at)?;
        Ok(match value_of(end.node()) {
            Some(Content::Link(_)) => self.text(&end)?.is_empty(),
            Some(Content::Null) => true,
            content => content.and_then(Content::as_str) == Some(""),
        })
    }

    /// The node that a string of one placeholder stands for, and whose type it keeps.
    pub(super) fn lone_target(
        &mut self,
        holder: &Cursor<'s>,
        pieces: &[Piece],
    ) -> Result<Option<Cursor<'s>>> {
        let [Piece::Placeholder(subject, fallback)] = pieces else { return Ok(None) };
        match self.choose(holder, subject, fallback.as_deref())? {
            Choice::Node(target, _) => Ok(Some(target)),
            Choice::Variable(_) => Ok(None),
            Choice::Fallback(pieces) => self.lone_target(holder, pieces),
        }
    }

    /// The string that the placeholders of `holder` make. A dangling bare reference makes none.
    pub(super) fn text(&mut self, holder: &Cursor<'s>) -> Result<Rc<str>> {
        if let Some(text) = self.texts.get(holder) {
            return Ok(text.clone());
        }
        let mut text = String::new();
        if let Some(Link::Placeholders(_, pieces)) = link_of(holder.node()) {
            self.write_pieces(holder, pieces, &mut text).map_err(|error| error.at(holder))?;
        }
        let text = Rc::<str>::from(text);
        self.texts.insert(holder.clone(), text.clone());
        Ok(text)
    }

    fn write_pieces(
        &mut self,
        holder: &Cursor<'s>,
        pieces: &[Piece],
        out: &mut String,
    ) -> Result<()> {
        for piece in pieces {
            match piece {
                Piece::Text(text) => self.write_stored(text, out)?,
                Piece::Placeholder(subject, fallback) => {
                    match self.choose(holder, subject, fallback.as_deref())? {
                        Choice::Node(target, route) => {
                            self.wait(holder, |reader| reader.write_node(&target, route, out))?;
                        }
                        Choice::Variable(name) => self.write_stored(self.variable(name)?, out)?,
                        Choice::Fallback(pieces) => self.write_pieces(holder, pieces, out)?,
                    }
                }
            }
        }
        Ok(())
    }

    fn variable(&self, name: &str) -> Result<&'s str> {
        let (kind, fault) = match self.store.layering.variable(name).map(|value| value.to_str()) {
            Some(Some(text)) => return Ok(text),
            Some(None) => (ErrorKind::InvalidValue, "is not Unicode"),
            None => (ErrorKind::MissingTarget, "is not set"),
        };
        Err(Error::new(kind, format!("the variable {name} {fault}")))
    }

    /// Writes text that is part of the input, and so raises the growth limit when it is first met.
    fn write_stored(&mut self, text: &str, out: &mut String) -> Result<()> {
        self.work.spend(1);
        self.work.spend_on_text(TextId::at(text), text.len());
        self.check_work().map(|()| out.push_str(text))
    }

    fn write_node(&mut self, target: &Cursor<'s>, route: &Route, out: &mut String) -> Result<()> {
        let end = self.remembered_end(target)?;
        let found = match Shape::of(end.node()) {
            Shape::List => "an array",
            Shape::Object => "an object",
            Shape::Value(holder) => match holder.payload() {
                Content::Required(message) => return Err(required(message, &end)),
                Content::Link(_) => {
                    let text = self.text(&end)?;
                    self.work.spend(text.len() / BYTES_PER_NODE);
                    return self.check_work().map(|()| out.push_str(&text));
                }
                content => match content
                    .as_str()
                    .or(content.as_digits())
                    .ok_or_else(|| content.to_scalar())
                {
                    Ok(text) => return self.write_stored(text, out),
                    Err(Some(Value::Null)) => "null",
                    Err(Some(scalar)) => {
                        let text = scalar.as_str().map_or_else(|| scalar.to_string(), String::from);
                        self.work.spend(text.len() / BYTES_PER_NODE);
                        return self.check_work().map(|()| out.push_str(&text));
                    }
                    Err(None) => "no scalar",
                },
            },
        };
        let message = format!("`{}` is {found}, which cannot stand inside text", route.text);
        Err(Error::new(ErrorKind::WrongType, message))
    }

    /// What the link of `holder` reads, with the references that its paths go through.
    pub(crate) fn dependencies(&mut self, holder: &Cursor<'s>) -> Vec<Dependency<'s>> {
        let mut found = Vec::new();
        match link_of(holder.node()) {
            Some(Link::Route(route)) => self.add_route(holder, route, &mut found),
            Some(Link::Placeholders(_, pieces)) => self.add_pieces(holder, pieces, &mut found),
            Some(link) => found.extend(self.target(holder, link).ok().map(Dependency::Node)),
            None => {}
        }
        found
    }

    fn add_route(&mut self, holder: &Cursor<'s>, route: &Route, found: &mut Vec<Dependency<'s>>) {
        let target =
            self.travel(holder, route, &mut |at| found.push(Dependency::Passed(at.clone())));
        found.extend(target.ok().map(Dependency::Node));
    }

    fn add_pieces(
        &mut self,
        holder: &Cursor<'s>,
        pieces: &'s [Piece],
        found: &mut Vec<Dependency<'s>>,
    ) {
        for piece in pieces {
            let Piece::Placeholder(subject, fallback) = piece else { continue };
            match subject {
                Subject::Node(route) => self.add_route(holder, route, found),
                Subject::Variable(name) => found.push(Dependency::Variable(name)),
            }
            if let Ok(Choice::Fallback(pieces)) = self.choose(holder, subject, fallback.as_deref())
            {
                self.add_pieces(holder, pieces, found);
            }
        }
    }
}

/// The error for a required value that no layer gave.
pub(crate) fn required(Text(message): &Text, at: &Cursor<'_>) -> Error {
    let colon = if message.is_empty() { "" } else { ": " };
    let message = format!("a value is required{colon}{}", printable(message));
    Error::new(ErrorKind::Required, message).at(at)
}
