//! Reading text anew as a number, a boolean, a list or JSON, after the type has refused it.

use obj_tree::de::{list_items, parse_bool};

use super::Round;
use super::item::{Data, Item, Route};
use super::mismatch::Cause;
use crate::text::opens_json;

/// The most readings that are tried in every combination, for an untagged enum.
const MAX_READINGS: usize = 10;

impl Round<'_> {
    /// The tree with the fewest items at or in `culprit` read anew, so that the type gets past it.
    pub(super) fn reread(&self, culprit: &[usize], cause: &Cause) -> Option<Item> {
        let readings = self.candidates(culprit, cause);
        // Each bit of a combination stands for one reading.
        let mut combinations: Vec<_> = (1_usize..1 << readings.len()).collect();
        combinations.sort_by_key(|combination| combination.count_ones());
        combinations.into_iter().take_while(|_| !self.trial.is_spent()).find_map(|combination| {
            let mut tree = self.tree.clone();
            // Inner items first, so that each route still holds.
            for (bit, (route, data)) in readings.iter().enumerate().rev() {
                if combination >> bit & 1 == 1 {
                    tree.at_mut(route).reread_as(data.clone());
                }
            }
            let is_same_culprit = |mismatch| self.trial.culprit(&tree, &mismatch) == culprit;
            (!self.trial.run(&tree).is_err_and(is_same_culprit)).then_some(tree)
        })
    }

    /// The items that may be at fault, once for each other reading that they have.
    fn candidates(&self, culprit: &[usize], cause: &Cause) -> Vec<(Route, Data)> {
        let suspects = match cause {
            // An untagged enum does not tell which of its values it has refused.
            Cause::Custom(_) => self.tree.find(culprit, |_| true),
            Cause::Unexpected { .. } | Cause::UnknownVariant(..) => vec![culprit.into()],
            _ => Vec::new(),
        };
        let mut readings = Vec::new();
        for route in suspects.iter().filter(|route| !self.tree.at(route).is_reread) {
            let is_inside = route.len() > culprit.len();
            if readings.len() < MAX_READINGS && (!is_inside || self.is_from_outside(route)) {
                let others = self.other_readings(route, cause);
                readings.extend(others.into_iter().map(|data| (route.clone(), data)));
            }
        }
        readings
    }

    /// What else the item at `route` may mean, the likeliest first.
    pub(super) fn other_readings(&self, route: &[usize], cause: &Cause) -> Vec<Data> {
        let item = self.tree.at(route);
        let mut readings = Vec::new();
        let text = match &item.data {
            Data::Text(text) => Some(&**text),
            // A variable has taken the type of the value below it, and may be meant as text.
            _ => {
                let text = self.stack.override_text(&self.path(route));
                let as_text = text.or(item.untyped_spelling());
                readings.extend(as_text.map(|text| Data::Text(text.into())));
                text
            }
        };
        // Under `arbitrary_precision`, serde buffers a number such as `0.50` as a map.
        if let Data::Number(number) = &item.data {
            readings.extend(number.as_f64().filter(|_| number.is_f64()).map(Data::Float));
        }
        readings
            .extend(text.map(|text| self.readings_of_text(text, route, cause)).unwrap_or_default());
        readings
    }

    fn readings_of_text(&self, text: &str, route: &[usize], cause: &Cause) -> Vec<Data> {
        if opens_json(text) {
            return Vec::from_iter(crate::json::parse(text).ok().map(|json| Data::of(json.root())));
        }
        let mut readings = Vec::new();
        // A number would pick a variant by its position.
        if let Cause::UnknownVariant(..) = cause {
            return readings;
        }
        if let Data::Text(_) = self.tree.at(route).data {
            readings.extend(Data::number(text));
            readings.extend(parse_bool(text).map(Data::Bool));
        }
        // A struct would take a list too, so a list is tried only if one is wanted or likely.
        let may_be_list = match *cause {
            Cause::Unexpected { wants_list, .. } => wants_list,
            _ => text.contains(','),
        };
        if may_be_list && self.is_from_outside(route) {
            readings.push(Data::list(list_items(text).map(|item| Data::Text(item.into()))));
        }
        readings
    }

    fn is_from_outside(&self, route: &[usize]) -> bool {
        self.stack.is_from_outside(&self.path(route))
    }
}
