/// Names how two groups differ, once they are known to. The test that saw the edge first is no guide to that: a weak
/// change of direction may show most clearly in a power.
module internal RadarClutter.Core.EdgeKind

/// A difference names an edge's kind if chance gives it once in 200, as a normal variable passes this.
[<Literal>]
let NamingDeviate: float = 2.576

let private significant (freedom: float) : float =
    freedom * RadarClutter.Model.ShapeModel.bound NamingDeviate freedom

/// Whether the floor has stepped, and by another gain than the clutter has.
let private floorStepsApart
    (scales: inref<Scales>)
    (first: inref<Deviance>)
    (second: inref<Deviance>)
    (division: inref<Division>)
    : bool =
    let gains = first.Mean / second.Mean
    let apart = log (gains[2] / gains[0])

    let variance =
        (1.0 / first.Cells + 1.0 / second.Cells)
        * (1.0 / scales.Shapes[0] + 1.0 / scales.Shapes[2])
        * scales.Inflation

    let evidence = Evidence.power &scales &division

    evidence[2] > max (significant 1.0) evidence[0]
    && apart * apart > significant 1.0 * variance
    && abs (log gains[2]) > 2.0 * abs (log gains[0])

/// Whether the two groups' directions are told apart.
let private inDirection (scales: inref<Scales>) (division: inref<Division>) : bool =
    let d, diagonal = scales.Dimension, Evidence.diagonal &scales &division

    d > 1.0
    && (diagonal > significant (d - 1.0)
        || diagonal + Evidence.cross &scales &division > significant (d * d - 1.0))

/// `eachHasOwn` says that each group has clutter in a direction where the other has none, which gains cannot describe.
let variation
    (tests: Tests)
    (scales: inref<Scales>)
    (whole: inref<Deviance>)
    (first: inref<Deviance>)
    (second: inref<Deviance>)
    (eachHasOwn: bool)
    : Variation =
    let division = Division.ofWhole &whole &first &second
    let d = scales.Dimension

    if inDirection &scales &division then
        let turned = Evidence.cross &scales &division

        if
            eachHasOwn
            || turned > max (significant (d * d - d)) (Evidence.diagonal &scales &division)
        then
            Variation.Arbitrary
        else
            Variation.Directional
    elif tests.HasFloor && floorStepsApart &scales &first &second &division then
        Variation.Arbitrary
    else
        Variation.Power

/// How the cells of two eigenbases differ, judged on features of those cells alone.
let between
    (options: AutoOptions)
    (rank: int option)
    (correlation: float)
    (first: Eigenbasis)
    (second: Eigenbasis)
    : Variation =
    use frame = Frame.Open()
    let split, count = first.Cells.Length, first.Cells.Length + second.Cells.Length
    let cells = Scratch.create<int> frame count
    first.Cells.Span.CopyTo cells.Span
    second.Cells.Span.CopyTo(cells.Span.Slice split)

    let features =
        WhitenedCells.ofBasis frame rank (Eigenbasis.ofCells frame first.Profile first.Scale cells)

    let sums = Deviance.runningSums frame features
    let scales = Evidence.scales options.Clutter correlation features
    let whole = Deviance.ofRun sums 0 count
    let before = Deviance.ofRun sums 0 split
    let after = Deviance.ofRun sums split count

    let inline rankOf (basis: Eigenbasis) =
        NoiseEdge.rank scales.Inflation basis.Spectrum

    variation
        features.Tests
        &scales
        &whole
        &before
        &after
        (rankOf features.Eigenbasis > max (rankOf first) (rankOf second))
