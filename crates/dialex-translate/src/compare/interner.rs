//! Numbers values in the order in which they are first seen.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Index;
use std::rc::Rc;

pub(super) type Id = u32;

pub(super) struct Interner<T> {
    values: Vec<Rc<T>>,
    ids: HashMap<Rc<T>, Id>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            ids: HashMap::new(),
        }
    }
}

impl<T: Eq + Hash> Interner<T> {
    pub(super) fn intern(&mut self, value: T) -> Id {
        if let Some(&id) = self.ids.get(&value) {
            return id;
        }
        let (id, value) = (self.len(), Rc::new(value));
        self.values.push(value.clone());
        self.ids.insert(value, id);
        id
    }

    /// The number that the next new value gets.
    pub(super) fn len(&self) -> Id {
        self.values.len() as Id
    }
}

impl<T> Index<Id> for Interner<T> {
    type Output = T;

    fn index(&self, id: Id) -> &T {
        &self.values[id as usize]
    }
}
