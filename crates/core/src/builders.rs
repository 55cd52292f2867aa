//! The `with_*` methods of options.

/// Defines a `with_*` method for each field, inside an `impl` block.
///
/// `with_level => level: u8,` sets a plain field. `with_level => level: Some(u8),` sets an optional
/// one, from a value or from an `Option`.
#[macro_export]
macro_rules! builders {
    () => {};
    ($method:ident => $field:ident: Some($type:ty), $($rest:tt)*) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: impl Into<Option<$type>>) -> Self {
            self.$field = $field.into();
            self
        }
        $crate::builders! { $($rest)* }
    };
    ($method:ident => $field:ident: $type:ty, $($rest:tt)*) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: $type) -> Self {
            self.$field = $field;
            self
        }
        $crate::builders! { $($rest)* }
    };
}
