namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Numerics

/// A connected stretch of one kind of clutter in a scan, such as the sea, an island or a rain cell. Its figures leave out
/// objects, discretes and blanked cells. Immutable.
[<Sealed>]
type MapArea
    internal
    (number: int, looks: CellRange, cells: CellRange, size: int, powerDb: float, frequency: float, textureDb: float) =
    /// What its regions have as their `Area`. Areas count from 0, in the order in which the looks meet them.
    member _.Number: int = number

    /// From its first look to its last, counted from the scan's first.
    member _.Looks: CellRange = looks

    /// From its nearest cell to its furthest.
    member _.Cells: CellRange = cells

    /// The cells of all its regions.
    member _.Size: int = size

    /// The mean power of one sample, in dB of the data's own units.
    member _.PowerDb: float = powerDb

    /// The mean turn of phase from one channel to the next, in cycles: for pulses, the clutter's Doppler frequency.
    member _.Frequency: float = frequency

    /// The root mean square of its regions' `TextureDb`.
    member _.TextureDb: float = textureDb

    /// The area, in a line.
    override _.ToString() : string =
        FormattableString.Invariant
            $"area {number}: looks {looks.Start}:{looks.End}, cells {cells.Start}:{cells.End}, {powerDb:F1} dB"

/// Adjacent looks that were mapped as a whole. It holds no samples. Immutable.
[<Sealed>]
type ScanMap internal (looks: Result<ClutterMap, ClutterError>[], areas: MapArea[], wraps: bool) =
    /// The map of each look, whose regions carry their area, or why that look was left out.
    member _.Looks: IReadOnlyList<Result<ClutterMap, ClutterError>> =
        Array.AsReadOnly looks

    /// The areas, by their numbers.
    member _.Areas: IReadOnlyList<MapArea> = Array.AsReadOnly areas

    /// Whether the last look was joined to the first.
    member _.Wraps: bool = wraps

    /// The map, in a line.
    override _.ToString() : string =
        FormattableString.Invariant $"map of a scan: looks {looks.Length}, areas {areas.Length}"

/// A region of a scan, with what its area's figures need.
[<Struct; NoEquality; NoComparison>]
type internal AreaPart =
    {
        Look: int
        Region: MapRegion
        /// The sum of its cells' Doppler phasors.
        Phasor: Complex
    }

module internal MapArea =
    let private describe (number: int, parts: AreaPart[]) : MapArea =
        let size, peakDb =
            parts |> Array.sumBy _.Region.Cells.Length, parts |> Array.map _.Region.PowerDb |> Array.max

        let mean (value: MapRegion -> float) =
            (parts
             |> Array.sumBy (fun part -> value part.Region * float part.Region.Cells.Length))
            / float size

        MapArea(
            number,
            {
                Start = parts[0].Look
                End = (Array.last parts).Look + 1
            },
            {
                Start = parts |> Array.map _.Region.Cells.Start |> Array.min
                End = parts |> Array.map _.Region.Cells.End |> Array.max
            },
            size,
            peakDb
            + 10.0 * log10 (mean (fun region -> 10.0 ** (0.1 * (region.PowerDb - peakDb)))),
            (parts |> Array.fold (fun sum part -> sum + part.Phasor) Complex.Zero).Phase
            / Math.Tau,
            sqrt (mean (fun region -> region.TextureDb * region.TextureDb))
        )

    /// From the regions of all looks, in order.
    let ofParts (parts: AreaPart[]) : MapArea[] =
        parts
        |> Array.groupBy _.Region.Area.Value
        |> Array.sortBy fst
        |> Array.map describe
