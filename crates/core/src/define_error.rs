//! The error type that every format crate has.

/// Defines `Error` and `Result` around a format crate's own enum of causes.
///
/// The enum needs the variants `Truncated`, `Invalid(String)`, `Unsupported(String)`,
/// `Unrepresentable(String)`, `MemoryLimit { needed, limit }`, `OutOfMemory { needed }` and
/// `Io(io::Error)`. This is a macro, not a generic type, so that each crate's `Error` is its own:
/// the crate can add conversions to it, and the methods that build one stay private.
///
/// Any `name: Type` after the enum is a private field of the crate's own, which starts at its default.
#[macro_export]
macro_rules! define_error {
    ($kind:ident $(, $field:ident: $type:ty)*) => {
        /// The result of this crate's fallible functions.
        pub type Result<T> = ::std::result::Result<T, Error>;

        /// A fault, with what was being read or written and its place in the input.
        ///
        /// It converts to an [`std::io::Error`], so `?` works in a function that returns one.
        #[derive(Debug)]
        pub struct Error(Box<Details>);

        #[derive(Debug)]
        struct Details {
            kind: $kind,
            place: Option<$crate::Place>,
            context: String,
            $($field: $type,)*
        }

        impl Error {
            /// The cause.
            pub fn kind(&self) -> &$kind {
                &self.0.kind
            }

            /// The cause, by value.
            pub fn into_kind(self) -> $kind {
                self.0.kind
            }

            /// Where the fault lies. In a gzipped file it is a place in the unpacked content,
            /// unless the fault is in the gzip itself.
            pub fn place(&self) -> Option<$crate::Place> {
                self.0.place
            }

            /// What was being read or written, such as a column or a field. It may be empty.
            pub fn context(&self) -> &str {
                &self.0.context
            }
        }

        // No crate needs them all.
        #[allow(dead_code)]
        impl Error {
            #[cold]
            pub(crate) fn invalid(cause: impl Into<String>) -> Self {
                $kind::Invalid(cause.into()).into()
            }

            #[cold]
            pub(crate) fn unsupported(cause: impl Into<String>) -> Self {
                $kind::Unsupported(cause.into()).into()
            }

            #[cold]
            pub(crate) fn unrepresentable(cause: impl Into<String>) -> Self {
                $kind::Unrepresentable(cause.into()).into()
            }

            /// Names what was being read, unless something nearer to the fault already has.
            #[cold]
            pub(crate) fn within(mut self, context: impl ::std::fmt::Display) -> Self {
                if self.0.context.is_empty() {
                    self.0.context = $crate::message::excerpt(&context.to_string()).into_owned();
                }
                self
            }

            /// Sets the place, unless something nearer to the fault already has.
            #[cold]
            pub(crate) fn at(self, place: $crate::Place) -> Self {
                self.map_place(|known| known.or(Some(place)))
            }

            /// Like `at`, with an offset into a stream.
            #[cold]
            pub(crate) fn at_byte(self, offset: u64) -> Self {
                self.at($crate::Place::Byte(offset))
            }

            /// Like `at`, with an index into the input.
            #[cold]
            pub(crate) fn at_index(self, index: usize) -> Self {
                self.at_byte(index as u64)
            }

            /// Replaces the place, as when one in a part becomes one in the file.
            pub(crate) fn map_place(
                mut self,
                change: impl FnOnce(Option<$crate::Place>) -> Option<$crate::Place>,
            ) -> Self {
                self.0.place = change(self.0.place);
                self
            }
        }

        impl ::std::fmt::Display for Error {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                $crate::message::write(f, self.context(), self.place(), self.kind())
            }
        }

        impl ::std::error::Error for Error {}

        impl From<$kind> for Error {
            #[cold]
            fn from(kind: $kind) -> Self {
                Self(Box::new(Details {
                    kind,
                    place: None,
                    context: String::new(),
                    $($field: Default::default(),)*
                }))
            }
        }

        impl From<$crate::Error> for Error {
            #[cold]
            fn from(error: $crate::Error) -> Self {
                use $crate::ErrorKind as Shared;
                let place = error.place();
                let converted = Self::from(match error.into_kind() {
                    Shared::Truncated | Shared::TruncatedChecksum => $kind::Truncated,
                    Shared::Limit { needed, limit } => $kind::MemoryLimit { needed, limit },
                    Shared::OutOfMemory { needed } => $kind::OutOfMemory { needed },
                    Shared::Io(error) => $kind::Io(error),
                    other => $kind::Invalid(other.to_string()),
                });
                converted.map_place(|_| place)
            }
        }

        /// A fault that passed through a reader or a writer comes back with its kind and place.
        impl From<::std::io::Error> for Error {
            #[cold]
            fn from(error: ::std::io::Error) -> Self {
                error
                    .downcast()
                    .unwrap_or_else(|other| $crate::Error::from(other).into())
            }
        }

        /// A failure of I/O is passed on as it came. Any other error is wrapped whole.
        impl From<Error> for ::std::io::Error {
            fn from(error: Error) -> Self {
                use ::std::io::ErrorKind as Io;
                let kind = match error.0.kind {
                    $kind::Io(inner) => return inner,
                    $kind::Unsupported(_) => Io::Unsupported,
                    $kind::Unrepresentable(_) => Io::InvalidInput,
                    $kind::OutOfMemory { .. } => Io::OutOfMemory,
                    // Not `UnexpectedEof` for a cut input: readers of records take it for a clean end.
                    _ => Io::InvalidData,
                };
                Self::new(kind, error)
            }
        }
    };
}
