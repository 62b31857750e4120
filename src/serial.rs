//! The parts of rayon that the game uses, run in turn. A browser's build has this in rayon's place.
//!
//! Rayon itself runs without threads, but its one queue would mix up the work of tasks that take
//! turns on the page's thread.

pub(crate) fn current_num_threads() -> usize {
    1
}

pub(crate) fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}

pub(crate) mod prelude {
    pub(crate) trait InTurn: IntoIterator + Sized {
        fn into_par_iter(self) -> Self::IntoIter {
            self.into_iter()
        }

        fn with_min_len(self, _length: usize) -> Self {
            self
        }

        fn while_some<T>(self) -> WhileSome<Self::IntoIter>
        where
            Self: IntoIterator<Item = Option<T>>,
        {
            WhileSome(self.into_iter())
        }
    }

    /// No iterator, since rayon's `reduce` takes other arguments than an iterator's.
    pub(crate) struct WhileSome<I>(I);

    impl<T, I: Iterator<Item = Option<T>>> WhileSome<I> {
        pub(crate) fn reduce(self, identity: impl Fn() -> T, combine: impl Fn(T, T) -> T) -> T {
            self.0.map_while(|item| item).fold(identity(), combine)
        }
    }

    impl<T: IntoIterator> InTurn for T {}

    pub(crate) trait SliceInTurn<T> {
        fn par_iter(&self) -> std::slice::Iter<'_, T>;
    }

    impl<T> SliceInTurn<T> for [T] {
        fn par_iter(&self) -> std::slice::Iter<'_, T> {
            self.iter()
        }
    }
}
