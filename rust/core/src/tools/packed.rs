//! A vector of integers that is only as wide as its largest one needs.

#[derive(Clone, Debug)]
pub(crate) enum Packed {
    Short(Vec<i16>),
    Medium(Vec<i32>),
    Long(Vec<i64>),
    Wide(Vec<i128>),
}

macro_rules! at_any_width {
    ($packed:expr, $items:ident => $body:expr) => {
        match $packed {
            Packed::Short($items) => $body,
            Packed::Medium($items) => $body,
            Packed::Long($items) => $body,
            Packed::Wide($items) => $body,
        }
    };
}

impl Default for Packed {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

// The widest variant converts `i128` to itself.
#[allow(clippy::useless_conversion)]
impl Packed {
    pub fn with_capacity(capacity: usize) -> Self {
        Self::Short(Vec::with_capacity(capacity))
    }

    pub fn len(&self) -> usize {
        at_any_width!(self, items => items.len())
    }

    #[inline]
    pub fn get(&self, index: usize) -> i128 {
        at_any_width!(self, items => items[index].into())
    }

    #[inline(always)]
    pub fn push(&mut self, value: i128) {
        while at_any_width!(self, items => value.try_into().ok().map(|value| items.push(value))).is_none() {
            self.widen();
        }
    }

    pub fn set(&mut self, index: usize, value: i128) {
        while at_any_width!(self, items => value.try_into().ok().map(|value| items[index] = value)).is_none() {
            self.widen();
        }
    }

    #[cold]
    fn widen(&mut self) {
        fn widened<Narrow: Copy, Wide: From<Narrow>>(items: &Vec<Narrow>) -> Vec<Wide> {
            let mut wide = Vec::with_capacity(items.capacity());
            wide.extend(items.iter().map(|&item| Wide::from(item)));
            wide
        }
        *self = match self {
            Self::Short(items) => Self::Medium(widened(items)),
            Self::Medium(items) => Self::Long(widened(items)),
            Self::Long(items) => Self::Wide(widened(items)),
            Self::Wide(_) => return,
        };
    }
}
