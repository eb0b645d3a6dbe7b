//! Reading text anew as a number, a boolean, a list or JSON, after the type has refused it.

use super::Round;
use super::item::{Data, Item, Route};
use super::mismatch::Cause;
use crate::text::{list_items, opens_json, parse_bool};

/// The most readings of text that are tried in every combination, for an untagged enum.
const MOST_READINGS: usize = 10;

impl Round<'_> {
    pub(super) fn reread(&self, culprit: &[usize], cause: &Cause) -> Option<Item> {
        let places = match cause {
            // An untagged enum does not tell which of its values it has refused.
            Cause::Custom(_) => self.tree.find(culprit, |_| true),
            Cause::Unexpected { .. } | Cause::UnknownVariant(..) => vec![culprit.into()],
            _ => return None,
        };
        let mut readings: Vec<(&Route, Data)> = Vec::new();
        for route in places.iter().filter(|route| !self.tree.at(route).is_reread) {
            let is_inside = route.len() > culprit.len();
            if readings.len() < MOST_READINGS && (!is_inside || self.is_from_outside(route)) {
                readings.extend(self.readings(route, cause).map(|data| (route, data)));
            }
        }
        let mut choices: Vec<_> = (1_usize..1 << readings.len()).collect();
        choices.sort_by_key(|choice| choice.count_ones());
        choices.into_iter().take_while(|_| !self.trial.is_spent()).find_map(|choice| {
            let mut tree = self.tree.clone();
            // Inner items first, so that each route still holds.
            for (nth, (route, data)) in readings.iter().enumerate().rev() {
                if choice >> nth & 1 == 1 {
                    let item = tree.at_mut(route);
                    (item.data, item.is_reread) = (data.clone(), true);
                }
            }
            let is_stuck = |mismatch| self.trial.culprit(&tree, &mismatch) == culprit;
            (!self.trial.run(&tree).is_err_and(is_stuck)).then_some(tree)
        })
    }

    /// What else the item may mean.
    fn readings(&self, route: &[usize], cause: &Cause) -> impl Iterator<Item = Data> + use<> {
        let data = &self.tree.at(route).data;
        let (text, as_text) = match data {
            Data::Text(text) => (Some(&**text), None),
            // A variable has taken the type of the value below it.
            _ => {
                let text = self.stack.text_at(&self.path(route));
                (text, text.map(|text| Data::Text(text.into())))
            }
        };
        let mut readings = Vec::from_iter(as_text);
        // Under `arbitrary_precision`, serde buffers a number such as `0.50` as a map.
        if let Data::Number(number) = data {
            readings.extend(number.as_f64().filter(|_| number.is_f64()).map(Data::Float));
        }
        match text {
            Some(text) if opens_json(text) => {
                let json = crate::json::parse(text).ok();
                readings.extend(json.map(|json| Data::of(json.root())));
            }
            // A number would pick a variant by its position.
            Some(_) if matches!(cause, Cause::UnknownVariant(..)) => {}
            Some(text) => {
                if let Data::Text(_) = data {
                    readings.extend(Data::number(text));
                    readings.extend(parse_bool(text).map(Data::Bool));
                }
                // A struct would take a list too.
                let may_be_list = match *cause {
                    Cause::Unexpected { wants_list, .. } => wants_list,
                    _ => text.contains(','),
                };
                if may_be_list && self.is_from_outside(route) {
                    readings.push(Data::list(list_items(text).map(|it| Data::Text(it.into()))));
                }
            }
            None => {}
        }
        readings.into_iter()
    }

    fn is_from_outside(&self, route: &[usize]) -> bool {
        self.stack.is_from_outside(&self.path(route))
    }
}
