/// The text of the public records and unions. The compiler's own comes from F#'s printf, which trimming and Native AOT
/// cannot follow, so the core uses none. For the same reason its interpolated strings are `FormattableString`s.
module internal RadarClutter.Core.Printed

open System
open System.Collections
open System.Diagnostics.CodeAnalysis
open System.Globalization
open System.Reflection

[<Literal>]
let private Kept = DynamicallyAccessedMemberTypes.PublicProperties

[<Literal>]
let private OfValue = BindingFlags.Public ||| BindingFlags.Instance

let private ofItem (value: objnull) : string =
    String.Format(CultureInfo.InvariantCulture, "{0}", value)

let private ofField (value: objnull) : string =
    match value with
    | null -> "None"
    | :? string as text -> "\"" + text + "\""
    | :? IEnumerable as items -> "[" + String.Join("; ", Seq.cast<obj> items |> Seq.map ofItem) + "]"
    | other -> ofItem other

/// As in `{ Cell = 3; Gains = [1; 2] }`.
let ofRecord<[<DynamicallyAccessedMembers(Kept)>] 'T> (record: 'T) : string =
    let fields =
        typeof<'T>.GetProperties OfValue
        |> Array.map (fun field -> field.Name + " = " + ofField (field.GetValue record))

    "{ " + String.Join("; ", fields) + " }"

/// The name of a union's case, from its property `IsName`.
let ofCase<[<DynamicallyAccessedMembers(Kept)>] 'T> (union: 'T) : string =
    let test =
        typeof<'T>.GetProperties OfValue
        |> Array.find (fun property -> true.Equals(property.GetValue union))

    test.Name.Substring "Is".Length
