/// Turns short regions that stand above both their neighbours into objects.
module internal RadarClutter.Core.ShortRegions

/// The cells on each side that a short region is compared with.
[<Literal>]
let private Side: int = 8

/// In nepers. The nulled power is mostly noise, which a weak region shares with its neighbours, so it must rise further.
let private margin (isNulled: bool) : float = if isNulled then 0.7 else 0.25

/// Whether every region between two borders lies above the cells on both sides of them all.
let private standAbove (contrast: Contrast) (borders: int[]) (first: int) (last: int) (isNulled: bool) : bool =
    use frame = Frame.Open()

    let start, stop =
        max borders[first - 1] (borders[first] - Side), min borders[last + 1] (borders[last] + Side)

    let values = Contrast.around frame contrast isNulled { Start = start; End = stop }

    let level (from: int) (upTo: int) =
        Series.quantile 0.5 (values.Slice(from - start, upTo - start))

    let bar =
        max (level start borders[first]) (level borders[last] stop) + margin isNulled

    Seq.forall (fun region -> level borders[region] borders[region + 1] > bar) (seq { first .. last - 1 })

/// Marks them, the longest first, since a ship may come as several steps. `borders` holds the first position of each
/// region, and then the count. Says whether there were any.
let mark (contrast: Contrast) (largest: int) (borders: int[]) (isStrong: Scratch<bool>) : bool =
    let cells = contrast.Cells.Cells
    let mutable first, isNew = 1, false

    while first < borders.Length - 2 do
        let mutable last = first

        while last < borders.Length - 2
              && cells[borders[last + 1] - 1] - cells[borders[first]] < largest do
            last <- last + 1

        while last > first
              && not (
                  standAbove contrast borders first last false
                  || standAbove contrast borders first last true
              ) do
            last <- last - 1

        if last > first then
            isStrong.Span.Slice(borders[first], borders[last] - borders[first]).Fill true
            isNew <- true

        first <- max last (first + 1)

    isNew
