//! The settings that decide which keys a node lists, in what order and under what label; and
//! `reset`, which clears what it lists.

use std::collections::HashSet;

use super::{Writer, invalid};
use crate::content::Content;
use crate::input::{Form, Input};
use crate::read::Reader;
use crate::set::Live;
use crate::setting_value::Setting;
use crate::settings::{self, LIST};
use crate::syntax::Word;
use crate::{Cursor, Error, ErrorKind, NodeId, Result, Stored};

impl Writer<'_> {
    pub(super) fn set_listing_word<'i>(
        &mut self,
        node: NodeId,
        word: Word,
        argument: impl Input<'i>,
    ) -> Result<()> {
        let content = match (word, argument.form()) {
            (_, Form::Null) => return self.drop_setting(node, word.name()),
            (Word::KeyFilter, Form::Live(Live::KeyFilter(filter))) => {
                Setting::KeyFilter(filter.clone()).into()
            }
            (Word::KeyFilter, _) => return Err(invalid(word, "a key filter or null", argument)),
            (Word::SortMethod, Form::Live(Live::Comparator(compare))) => {
                Setting::Comparator(compare.clone()).into()
            }
            (Word::SortMethod, _) => return Err(invalid(word, "a comparator or null", argument)),
            (_, Form::Text(text)) => Content::text(&text),
            (Word::Key, Form::Number(number)) => Content::text(&number.to_string()),
            _ => return Err(invalid(word, "a string or null", argument)),
        };
        self.store.has_listing_rules |= !matches!(word, Word::Key | Word::Type);
        self.put_setting(node, word.name(), content)
    }

    pub(super) fn set_sort<'i>(&mut self, node: NodeId, argument: impl Input<'i>) -> Result<()> {
        match argument.form() {
            Form::Null => return self.freeze_order(node),
            Form::Text(_) => self.set_listing_word(node, Word::Sort, argument)?,
            Form::Live(Live::Comparator(_)) => {
                self.set_listing_word(node, Word::SortMethod, argument)?;
            }
            Form::Object => {
                for (option, input) in argument.entries() {
                    let word = match &*option {
                        "val" => Word::Sort,
                        "exec" => Word::SortMethod,
                        _ => {
                            let message =
                                format!("a sort takes `val` and `exec`, found `{option}`");
                            return Err(Error::new(ErrorKind::InvalidSetting, message));
                        }
                    };
                    self.set_listing_word(node, word, input)?;
                }
            }
            _ => {
                let wanted = "the name of a field, a comparator, an object or null";
                return Err(invalid(Word::Sort, wanted, argument));
            }
        }
        if settings::text(self.stored(node)?, Word::Sort).is_none() {
            self.store.has_listing_rules = true;
            self.put_setting(node, Word::Sort.name(), Content::text("val"))?;
        }
        Ok(())
    }

    fn freeze_order(&mut self, node: NodeId) -> Result<()> {
        let stored = self.stored(node)?;
        let mut fields: Vec<_> = stored.fields().collect();
        Reader::new(self.store).sort(&Cursor::from(stored), &mut fields);
        if stored.layers().skip(1).any(|layer| layer.own_fields().next().is_some()) {
            // Inherited fields cannot be moved, so their ranks are kept instead.
            let keys = fields.into_iter().filter_map(Stored::key);
            let ranks = keys.enumerate().map(|(rank, key)| (key.into(), rank)).collect();
            self.store.has_listing_rules = true;
            return self.put_setting(node, Word::Sort.name(), Setting::Frozen(ranks).into());
        }
        for field in fields.into_iter().map(Stored::id).collect::<Vec<_>>() {
            self.store.tree.reorder(field, None)?;
        }
        self.drop_setting(node, Word::Sort.name())
    }

    pub(crate) fn reset(&mut self, node: NodeId) -> Result<()> {
        let stored = self.stored(node)?;
        let listed: HashSet<_> =
            Reader::new(self.store).list(&Cursor::from(stored), None).map(Stored::id).collect();
        let doomed: Vec<_> =
            stored.own_fields().filter(|own| listed.contains(&own.id())).map(Stored::id).collect();
        let unlisted = stored.fields().filter(|field| !listed.contains(&field.id()));
        let kept: Vec<String> = unlisted.filter_map(Stored::key).map(Into::into).collect();
        let is_list = stored.layers().any(|layer| matches!(layer.payload(), Content::List))
            || settings::entry(stored, LIST).is_some();

        // Renaming a field ties it to what it inherits, which the seal would cut it off from.
        for key in &kept {
            self.store.tree.rename(node, key, key)?;
        }
        self.store.tree.seal(node)?;
        doomed.into_iter().try_for_each(|field| self.remove(field))?;
        Ok(self
            .store
            .tree
            .set_payload(node, if is_list { Content::List } else { Content::Empty })?)
    }
}
