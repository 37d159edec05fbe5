namespace RadarClutter.Paper

open RadarClutter.Core

/// How the second foreign region's power follows from the first's: the paper's α, β and 1.5.
[<RequireQualifiedAccess>]
type Factor =
    /// The factor multiplies the CPR in dB.
    | OnDb of onDb: float
    /// The factor multiplies the power.
    | OnPower of onPower: float

/// One of the paper's simulated situations, at any clutter power ratio (CPR).
type Case =
    {
        /// 1 or 2. Model 1's examples draw random gains for each foreign region, and Model 2's do not.
        Model: int
        Truth: Hypothesis
        Splits: int list
        Second: Factor
        /// K_S / 2.
        Side: int
    }

module Case =
    /// With K_S = 32, and both foreign regions at the same CPR.
    let create (model: int) (truth: Hypothesis) (splits: int list) : Case =
        {
            Model = model
            Truth = truth
            Splits = splits
            Second = Factor.OnPower 1.0
            Side = 16
        }

    /// The positions of one edge in Model 1's examples. Model 2's text names none, so it borrows them.
    let edges: int list list = [ [ 4 ]; [ 10 ]; [ 25 ] ]

    /// The same for two edges.
    let edgePairs: int list list = [ [ 4; 20 ]; [ 10; 22 ]; [ 12; 25 ] ]

    /// The hypotheses of a model, in the paper's order.
    let hypotheses (model: int) : Hypothesis list =
        [
            Hypothesis.Homogeneous
            if model = 1 then
                Hypothesis.PartiallyHomogeneous
            else
                Hypothesis.Heterogeneous
            Hypothesis.OneEdge
            Hypothesis.TwoEdges
            if model = 2 then
                Hypothesis.HeterogeneousEdge
        ]

    let hypothesisName (hypothesis: Hypothesis) : string =
        match hypothesis with
        | Hypothesis.Homogeneous -> "homogeneous"
        | Hypothesis.PartiallyHomogeneous -> "partially homogeneous"
        | Hypothesis.Heterogeneous -> "heterogeneous"
        | Hypothesis.OneEdge -> "one edge"
        | Hypothesis.TwoEdges -> "two edges"
        | Hypothesis.HeterogeneousEdge -> "heterogeneous edge"

    let positions (splits: int list) : string =
        splits |> List.map string |> String.concat " and "

    /// Such as "two edges at 4 and 20".
    let layoutName (case: Case) : string =
        hypothesisName case.Truth
        + (if case.Splits.IsEmpty then
               ""
           else
               $" at {positions case.Splits}")

    /// Such as "β = 0.5", or nothing where both regions have one CPR.
    let factorValue (case: Case) : string list =
        match case.Second with
        | Factor.OnPower 1.0 -> []
        | Factor.OnPower factor
        | Factor.OnDb factor ->
            match case.Model, case.Truth with
            | 1, _ -> [ $"α = {factor}" ]
            | _, Hypothesis.TwoEdges -> [ $"β = {factor}" ]
            | _ -> [ $"factor {factor}" ]

    /// The same with its unit, such as "β = 0.5 on dB".
    let factorName (case: Case) : string list =
        [
            for value in factorValue case -> value + (if case.Second.IsOnDb then " on dB" else " on power")
        ]

    let name (case: Case) : string =
        String.concat ", " (layoutName case :: factorName case)

    /// The case under both readings of a factor, the printed one first: α is printed on dB, and the others on power.
    let withFactor (factor: float) (case: Case) : Case list =
        let printedFirst = if case.Model = 1 then id else List.rev

        printedFirst [ Factor.OnDb factor; Factor.OnPower factor ]
        |> List.map (fun second -> { case with Second = second })

    let scenario (case: Case) (cprDb: float) : Scenario =
        { Scenario.paper with
            Hypothesis = case.Truth
            Splits = case.Splits
            PowerRatioDb = cprDb
            SecondPowerRatioDb =
                match case.Second with
                | Factor.OnDb factor -> factor * cprDb
                | Factor.OnPower factor -> cprDb + 10.0 * log10 factor
            RandomGains = case.Model = 1
            TrainingPerSide = case.Side
        }
