/// Faults of the data are found once, when a window is made, and come back as errors. After that the functions of
/// `Paper` are plain mathematics, and raise an `ArgumentException` that names an argument outside their domain.
module internal RadarClutter.Core.Paper.Argument

open System
open RadarClutter.Core

let within (name: string) (least: int) (most: int) (value: int) : unit =
    if value < least || value > most then
        invalidArg name (FormattableString.Invariant $"The {name} is {value}. Give a value from {least} to {most}.")

let positive (name: string) (value: float) : unit =
    if not (value > 0.0 && Double.IsFinite value) then
        invalidArg name (FormattableString.Invariant $"The {name} is {value}. Give a positive, finite value.")

/// Powers, gains and the like: one for each of `count` eigenvalues.
let sizes (name: string) (count: int) (values: float[]) : unit =
    ArgumentNullException.ThrowIfNull(values, name)

    if values.Length <> count then
        invalidArg
            name
            (FormattableString.Invariant $"There are {values.Length} {name}. Give {count}: one for each eigenvalue.")
    elif not (Array.forall (fun value -> value >= 0.0 && value < infinity) values) then
        invalidArg name $"One of the {name} is negative, infinite or NaN. Give finite values, with none below 0."

let passes (name: string) (check: Result<unit, ClutterError>) : unit =
    match check with
    | Ok() -> ()
    | Error error -> invalidArg name error.Message
