namespace RadarClutter.Core

open System
open System.Collections.Concurrent
open System.Runtime.Intrinsics
open MathNet.Numerics
open MathNet.Numerics.RootFinding

/// What each test's evidence must exceed. A test that the cells do not allow has an infinite threshold.
[<Struct; NoEquality; NoComparison>]
type internal Thresholds =
    {
        Power: PerPower
        Directional: float
        Arbitrary: float
    }

/// Everything that thresholds depend on. A search with no sides is a test of one given split.
[<Struct>]
type internal ThresholdRequest =
    {
        Rate: float
        Tests: Tests
        Cells: int
        ShorterSide: int
        LongerSide: int
    }

/// Sets thresholds by formula, so that nothing is calibrated and any rate can be asked for.
module internal Thresholds =
    /// The fewest cells in a foreign region of a window.
    [<Literal>]
    let LeastRegion: int = 2

    /// Siegmund's ν: the share of a continuous process's crossings that are seen at steps of this size.
    let private seenAtSteps (size: float) : float =
        let half = 0.5 * size
        let below = 0.5 * SpecialFunctions.Erfc(-half / Constants.Sqrt2)

        (below - 0.5)
        / half
        / (half * below + exp (-0.5 * half * half) / Constants.Sqrt2Pi)

    /// The chance that χ² evidence passes x as a split moves in from one end: the James–James–Siegmund formula.
    let private exceedance (freedom: float) (cells: int) (side: int) (x: float) : float =
        let half, excess = 0.5 * freedom, x - freedom

        let density =
            0.5
            * exp ((half - 1.0) * log (0.5 * x) - 0.5 * x - SpecialFunctions.GammaLn half)

        let logit (before: int) =
            log (float before / float (cells - before))

        let mutable chance = SpecialFunctions.GammaUpperRegularized(half, 0.5 * x)

        for before in LeastRegion .. min side (cells - 1) - 1 do
            let step = logit (before + 1) - logit before
            chance <- chance + density * excess * step * seenAtSteps (excess * sqrt (step / x))

        chance

    let private solve (request: ThresholdRequest) (freedom: float) (rate: float) : float =
        let surplus (x: float) =
            let ofSide (side: int) = exceedance freedom request.Cells side x

            let chance =
                ofSide request.LongerSide
                + (if request.ShorterSide >= LeastRegion then
                       ofSide request.ShorterSide
                   else
                       0.0)

            log (chance / rate)

        Brent.FindRoot(surplus, freedom + 0.01, 3.0 * freedom + 200.0, 1e-6)

    /// Shares the rate among the tests. The whitened power gets most, since a plain step is the commonest edge.
    let private compute (request: ThresholdRequest) : Thresholds =
        let d, hasFloor = float request.Tests.Dimension, request.Tests.HasFloor
        let whitened = 0.5
        let total = if d > 1.0 || hasFloor then 0.1 else 0.0
        let floor = if hasFloor then 0.1 else 0.0
        let shape = if d > 1.0 then 0.15 else 0.0
        let all = whitened + total + floor + 2.0 * shape

        let threshold (freedom: float) (share: float) =
            if share > 0.0 then
                solve request freedom (request.Rate * share / all)
            else
                Double.PositiveInfinity

        {
            Power =
                Vector256.Create(threshold 1.0 whitened, threshold 1.0 total, threshold 1.0 floor, threshold 1.0 0.0)
            Directional = threshold d shape
            Arbitrary = threshold (d * d) shape
        }

    let private known: ConcurrentDictionary<ThresholdRequest, Thresholds> =
        ConcurrentDictionary()

    /// For the best of all splits within either side of a window of `cells` cells.
    let ofSearch (rate: float) (tests: Tests) (cells: int) (leading: int) (lagging: int) : Thresholds =
        let request =
            {
                Rate = rate
                Tests = tests
                Cells = cells
                ShorterSide = min leading lagging
                LongerSide = max leading lagging
            }

        let mutable thresholds = Unchecked.defaultof<Thresholds>

        if not (known.TryGetValue(request, &thresholds)) then
            if known.Count > 10000 then
                known.Clear()

            thresholds <- compute request
            known[request] <- thresholds

        thresholds

    /// For one given split.
    let ofSplit (rate: float) (tests: Tests) : Thresholds = ofSearch rate tests 0 0 0
