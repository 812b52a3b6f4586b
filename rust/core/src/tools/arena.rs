//! Vectors that accept only their own 32-bit index type.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

pub(crate) trait Id: Copy + Eq {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares an index type. Its `NONE` ends linked lists and marks empty slots.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        #[allow(dead_code)]
        impl $name {
            pub(crate) const NONE: Self = Self(u32::MAX);

            #[inline]
            pub(crate) fn is_some(self) -> bool {
                self != Self::NONE
            }

            #[inline]
            pub(crate) fn get(self) -> Option<Self> {
                self.is_some().then_some(self)
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::NONE
            }
        }

        impl $crate::tools::arena::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                debug_assert!(index < u32::MAX as usize);
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id_type;

#[derive(Clone, Debug)]
pub(crate) struct Arena<I, T> {
    items: Vec<T>,
    index: PhantomData<fn(I)>,
}

impl<I, T> Default for Arena<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for Arena<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self { items, index: PhantomData }
    }
}

impl<I, T> FromIterator<T> for Arena<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I: Id, T> Arena<I, T> {
    pub fn filled(len: usize, value: T) -> Self
    where
        T: Clone,
    {
        vec![value; len].into()
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn next_id(&self) -> I {
        I::new(self.len())
    }

    pub fn push(&mut self, item: T) -> I {
        let id = self.next_id();
        self.items.push(item);
        id
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.items.get(id.index())
    }

    /// Lengthens the arena to at least `len` with default items.
    #[inline]
    pub fn grow(&mut self, len: usize)
    where
        T: Default,
    {
        if self.len() < len {
            self.items.resize_with(len, T::default);
        }
    }

    /// The item at `id`, which is created if it lies past the end.
    #[inline(always)]
    pub fn entry(&mut self, id: I) -> &mut T
    where
        T: Default,
    {
        if id.index() > self.len() {
            self.skip_to(id);
        }
        if id.index() == self.len() {
            self.items.push(T::default());
        }
        &mut self[id]
    }

    #[inline(never)]
    fn skip_to(&mut self, id: I)
    where
        T: Default,
    {
        self.grow(id.index());
    }

    /// Makes room for `more` items at once, which saves copying a large arena as it doubles.
    pub fn reserve(&mut self, more: usize) {
        self.items.reserve(more);
    }

    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.len()).map(I::new)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + Clone {
        self.items.iter().enumerate().map(|(index, item)| (I::new(index), item))
    }

    pub fn values(&self) -> &[T] {
        &self.items
    }

    pub fn into_values(self) -> Vec<T> {
        self.items
    }

    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<I: Id, T> Index<I> for Arena<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Arena<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

/// An arena whose slots are used again once released.
#[derive(Clone, Debug)]
pub(crate) struct Pool<I, T> {
    slots: Arena<I, T>,
    free: Vec<I>,
}

impl<I, T> Default for Pool<I, T> {
    fn default() -> Self {
        Self { slots: Arena::default(), free: Vec::new() }
    }
}

impl<I: Id, T> Pool<I, T> {
    pub fn add(&mut self, item: T) -> I {
        match self.free.pop() {
            Some(id) => {
                self.slots[id] = item;
                id
            }
            None => self.slots.push(item),
        }
    }

    /// All slots, also those that have been released.
    pub fn ids(&self) -> impl Iterator<Item = I> + use<I, T> {
        self.slots.ids()
    }

    pub fn release(&mut self, id: I) {
        self.free.push(id);
    }
}

impl<I: Id, T> Index<I> for Pool<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.slots[id]
    }
}

impl<I: Id, T> IndexMut<I> for Pool<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.slots[id]
    }
}

/// A set of indices that lists its members in order of arrival and is cleared in time
/// proportional to their number.
#[derive(Clone, Debug)]
pub(crate) struct IdSet<I> {
    members: Vec<I>,
    present: Arena<I, bool>,
}

impl<I> Default for IdSet<I> {
    fn default() -> Self {
        Self { members: Vec::new(), present: Arena::default() }
    }
}

impl<I: Id> IdSet<I> {
    /// Returns whether `id` is new.
    #[inline]
    pub fn insert(&mut self, id: I) -> bool {
        let is_new = !std::mem::replace(self.present.entry(id), true);
        if is_new {
            self.members.push(id);
        }
        is_new
    }

    pub fn contains(&self, id: I) -> bool {
        self.present.get(id) == Some(&true)
    }

    pub fn members(&self) -> &[I] {
        &self.members
    }

    pub fn pop(&mut self) -> Option<I> {
        let id = self.members.pop()?;
        self.present[id] = false;
        Some(id)
    }

    pub fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}
