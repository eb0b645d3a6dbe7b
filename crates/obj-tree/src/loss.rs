//! What a file says that JSON cannot.

use std::ops::Range;

use foldhash::HashSet;
use obj_path::internal::printable;

use crate::Node;

#[derive(Clone, Debug, PartialEq)]
pub enum Loss {
    /// The node's own tag, or its key's.
    Tag(Range<usize>),
    Date,
    Time,
    NotFinite,
    /// To a reader of YAML 1.1, the number is octal.
    LeadingZero,
}

/// A tag that is not YAML's own says what the value is for, and not how to read it.
pub fn is_custom_tag(tag: &str) -> bool {
    !tag.starts_with("!!") && !tag.starts_with("!<tag:yaml.org")
}

/// Whether `text` is an integer whose leading zero makes a difference to a reader of YAML 1.1.
pub fn has_leading_zero(text: &str) -> bool {
    let digits = text.trim_start_matches(['-', '+']);
    digits.starts_with('0')
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && !matches!(digits.trim_start_matches('0').as_bytes(), [] | [b'1'..=b'7'])
}

impl<'t> Node<'t> {
    pub fn loss(self) -> Option<Loss> {
        self.extra()?.loss.clone()
    }

    /// The first node with a loss, of this one and all that a reader sees in it.
    pub fn first_with_loss(self) -> Option<Node<'t>> {
        self.first_where(|node| node.loss().is_some())
    }

    /// Whether this node itself has a loss, or a key in it has a tag. Those do not go along when
    /// the values below get other keys and parents.
    pub fn has_loss_beside_values(self) -> bool {
        let has_tagged_key = |node: Node<'t>| match node.loss() {
            Some(Loss::Tag(tag)) => node.tag() != Some(tag),
            _ => false,
        };
        self.target().loss().is_some() || self.first_where(has_tagged_key).is_some()
    }

    /// `has_loss` is true only of nodes that have a loss.
    fn first_where(self, has_loss: impl Fn(Node<'t>) -> bool) -> Option<Node<'t>> {
        if !self.tree.has_losses {
            return None;
        }
        let (mut open, mut next, mut seen) = (Vec::new(), Some(self), HashSet::default());
        loop {
            match next {
                Some(node) if has_loss(node) => return Some(node),
                Some(node) if has_loss(node.target()) => return Some(node.target()),
                Some(node) if node == node.target() || seen.insert(node.target().id) => {
                    open.push(node.children());
                }
                Some(_) => {}
                None => _ = open.pop(),
            }
            next = open.last_mut()?.next();
        }
    }

    /// Where the node's loss is written, and a warning. A value may be a secret, so only
    /// `shows_value` lets one into it.
    pub fn describe_loss(self, shows_value: bool) -> Option<(usize, String)> {
        let value = if shows_value { format!(" `{}`", self.written()) } else { String::new() };
        let warning = match self.loss()? {
            Loss::Tag(tag) => {
                let warning =
                    format!("the tag `{}` is dropped", printable(&self.text()[tag.clone()]));
                return Some((tag.start, warning));
            }
            Loss::Date => format!("the date{value} becomes text"),
            Loss::Time => format!("the time{value} becomes text"),
            Loss::NotFinite => format!("the number `{}` becomes text", self.written()),
            Loss::LeadingZero => format!(
                "the number{value} loses its leading zero, which makes it octal to many readers"
            ),
        };
        Some((self.range().start, warning))
    }
}
