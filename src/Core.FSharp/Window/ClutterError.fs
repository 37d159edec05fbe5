namespace RadarClutter.Core

/// The class of a failure. The first three are mistakes in the call, and the others are faults of the data.
[<RequireQualifiedAccess>]
type ErrorKind =
    /// An option, such as the rank, is outside its range.
    | InvalidOption
    /// The window or the cell does not lie inside the data.
    | DoesNotFit
    /// The problem is beyond one of the `Limits`.
    | TooLarge
    /// Arrays are empty, or their sizes disagree.
    | InvalidShape
    /// A sample is NaN or infinite.
    | NotFinite
    /// Cells that an estimate needs are all zero, or too few.
    | TooFewCells
    /// The data spans too few directions for a noise power to be estimated.
    | NoNoiseFloor

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// Why a call gave no answer.
type ClutterError =
    {
        /// What a program can branch on.
        Kind: ErrorKind
        /// The cause, the place and the remedy, for a person.
        Message: string
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

module internal ClutterError =
    let failPlain (kind: ErrorKind) (message: string) : Result<'T, ClutterError> =
        Error { Kind = kind; Message = message }

    /// For a message with values in it, which as a plain string would need printf: see `Printed`.
    let fail (kind: ErrorKind) (message: System.FormattableString) : Result<'T, ClutterError> =
        failPlain kind (System.FormattableString.Invariant message)
