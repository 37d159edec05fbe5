/// Grows areas out of tiles, as Koepfler, Lopez and Morel do: two neighbours merge when the squared error that this adds
/// is small for the length of outline that it saves.
module internal RadarClutter.Core.TileMerging

open System
open System.Collections.Generic
open System.Numerics

/// The squared error that a tile's side of outline is worth. Patches of noise reach about 5, and the areas worth
/// finding 20 or more.
[<Literal>]
let private OutlinePrice: float32 = 8.0f

/// The tiles of unit noise that are counted in with an area's own, to steady its roughness.
[<Literal>]
let private UsualTiles: float32 = 8.0f

/// The squared distance between two tiles of unit noise in four features: its mean, and about its second least of four.
let private usualChange, secondLeast = 8.0f, 6.0f

/// The most that one tile's roughness counts for. More is an object.
[<Literal>]
let private Roughest: float32 = 50.0f

/// Two neighbours, and the sides of tiles between them.
[<Struct>]
type private Contact =
    { One: int; Other: int; Sides: float32 }

let private contactsOf (tiles: ScanTiles) : Contact[] =
    [|
        for tile in 0 .. tiles.Means.Length - 1 do
            Cancellation.Check()

            if (tile + 1) % tiles.Columns > 0 then
                {
                    One = tile
                    Other = tile + 1
                    Sides = 1.0f
                }

            if tile + tiles.Columns < tiles.Means.Length || tiles.Wraps then
                {
                    One = tile
                    Other = (tile + tiles.Columns) % tiles.Means.Length
                    Sides = 1.0f
                }
    |]

/// The variance of each tile's noise, from the neighbour that is second most like it. An edge hardly moves that.
let private roughness (tiles: ScanTiles) : float32[] =
    let means, columns = tiles.Means, tiles.Columns

    Array.init means.Length (fun tile ->
        let inline change (other: int) (isInside: bool) =
            if isInside then
                Vector4.DistanceSquared(means[tile], means[other])
            else
                usualChange

        let a, b =
            change (tile - 1) (tile % columns > 0), change (tile + 1) ((tile + 1) % columns > 0)

        let c, d =
            change (tile - columns) (tile >= columns), change (tile + columns) (tile + columns < means.Length)

        min Roughest (min (max (min a b) (min c d)) (min (max a b) (max c d)) / secondLeast))

/// The areas as they grow.
[<Sealed>]
type private Growth(tiles: ScanTiles) =
    let means, sizes, rough =
        Array.copy tiles.Means, Array.create tiles.Means.Length 1.0f, roughness tiles

    member val Unions: Unions = Unions tiles.Means.Length

    /// What merging adds to the squared error, for each side. Land is rougher than the sea, and is judged by its own noise.
    member this.Cost(contact: Contact) : float32 =
        let a, b = this.Unions.Find contact.One, this.Unions.Find contact.Other

        let inline variance (area: int) =
            max 1.0f ((rough[area] + UsualTiles) / (sizes[area] + UsualTiles)) / sizes[area]

        Vector4.DistanceSquared(means[a], means[b])
        / ((variance a + variance b) * contact.Sides)

    member this.Merge(one: int, into: int) : unit =
        let a, b = this.Unions.Find one, this.Unions.Find into

        if a <> b then
            means[b] <- Vector4.Lerp(means[b], means[a], sizes[a] / (sizes[a] + sizes[b]))
            sizes[b] <- sizes[a] + sizes[b]
            rough[b] <- rough[a] + rough[b]
            this.Unions.Unite(a, b)

    /// One contact for each pair of areas.
    member this.Gather(contacts: Contact[]) : Contact[] =
        let places, gathered = Dictionary<int64, int>(), ResizeArray<Contact>()

        for contact in contacts do
            Cancellation.Check()
            let a, b = this.Unions.Find contact.One, this.Unions.Find contact.Other
            let key = int64 (min a b) * 2654435761L + int64 (max a b)

            if a <> b then
                if places.TryAdd(key, gathered.Count) then
                    gathered.Add { contact with One = a; Other = b }
                else
                    gathered[places[key]] <-
                        { gathered[places[key]] with
                            Sides = gathered[places[key]].Sides + contact.Sides
                        }

        gathered.ToArray()

/// Merges what costs less than a price, in steps of an eighth of it and so about the cheapest first.
let private mergeUnder (growth: Growth) (price: float32) (contacts: Contact[]) : Contact[] =
    let steps =
        contacts
        |> Array.map (fun contact -> int (min 8.0f (8.0f * growth.Cost contact / price)))

    for step in 0..7 do
        for i in 0 .. contacts.Length - 1 do
            if steps[i] = step && growth.Cost contacts[i] < price then
                Cancellation.Check()
                growth.Merge(contacts[i].One, contacts[i].Other)

    growth.Gather contacts

/// The area of each tile, and the number of areas. The tiles' noise is white, with unit variance.
let areas (tiles: ScanTiles) : int[] * int =
    let growth = Growth tiles
    let mutable contacts, price, isSettled = contactsOf tiles, 0.5f, false

    while not isSettled do
        let left = mergeUnder growth price contacts
        isSettled <- price = OutlinePrice && left.Length = contacts.Length
        price <- min OutlinePrice (1.5f * price)
        contacts <- left

    growth.Unions.Numbered()
