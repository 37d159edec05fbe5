namespace RadarClutter.Core

open System.Threading

/// A reference window as in the paper's examples. Start from `Scenario.paper`.
type Scenario =
    {
        /// The true layout.
        Hypothesis: Hypothesis
        /// The paper's K for each edge: one for `OneEdge` and `HeterogeneousEdge`, two for `TwoEdges`, otherwise none.
        Splits: int list
        /// The clutter power ratio (CPR) of the first foreign region to the CUT, in dB.
        PowerRatioDb: float
        /// The same for the second foreign region, where there is one.
        SecondPowerRatioDb: float
        /// As in Model 1's examples: each foreign region's eigenvalues are also multiplied by sorted uniform draws from
        /// 0 to 1. Otherwise regions differ in power alone, as in Model 2's.
        RandomGains: bool
        /// The elements of the array.
        Channels: int
        /// The clutter of the cells under test, and their number.
        Cut: Patch
        /// The training cells on each side.
        TrainingPerSide: int
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// Simulates the paper's reference windows.
module Scenario =
    /// The paper's homogeneous window: 9 channels, 8 cells under test, 16 training cells a side, clutter at 30 dB.
    let paper: Scenario =
        {
            Hypothesis = Hypothesis.Homogeneous
            Splits = []
            PowerRatioDb = 0.0
            SecondPowerRatioDb = 0.0
            RandomGains = false
            Channels = 9
            Cut = Scene.patch 8 30.0
            TrainingPerSide = 16
        }

    let private layoutOf (scenario: Scenario) : Result<Layout, ClutterError> =
        let side = scenario.TrainingPerSide
        let layout = Layout.ofSplits (2 * side) scenario.Hypothesis

        match Layout.edgeCount scenario.Hypothesis, scenario.Splits with
        | 0, [] -> Ok(layout 0 0)
        | 1, [ k ] when k > 0 && k < 2 * side -> Ok(layout k 0)
        | 2, [ j; k ] when j > 0 && j <= side && k >= side && k < 2 * side -> Ok(layout j k)
        | _, splits ->
            let given = splits |> List.map string |> String.concat ", "

            ClutterError.fail
                ErrorKind.InvalidOption
                $"The splits [{given}] do not suit the hypothesis. One edge needs one split from 1 to {2 * side - 1}; two edges need one up to {side} and one from {side} on; the others take none."

    let private sceneOf (draws: Draws) (scenario: Scenario) (layout: Layout) : Scene =
        let own, side = scenario.Cut, scenario.TrainingPerSide

        let foreign (ratioDb: float) =
            { own with
                ClutterToNoiseDb = own.ClutterToNoiseDb + ratioDb
                Gains =
                    if scenario.RandomGains then
                        own.AnglesDegrees
                        |> List.map (fun _ -> draws.NextDouble())
                        |> List.sortDescending
                    else
                        own.Gains
            }

        let first = foreign scenario.PowerRatioDb

        let last =
            if layout.Before > 0 then
                foreign scenario.SecondPowerRatioDb
            else
                first

        let secondary (from: int) (upTo: int) =
            [
                first, 0, layout.Before
                own, layout.Before, 2 * side - layout.After
                last, 2 * side - layout.After, 2 * side
            ]
            |> List.map (fun (patch, start, stop) ->
                { patch with
                    Cells = min stop upTo - max start from
                })
            |> List.filter (fun patch -> patch.Cells > 0)

        { Scene.ofPatches (secondary 0 side @ own :: secondary side (2 * side)) with
            Channels = scenario.Channels
        }

    let private drawnScene (seed: int64) (look: int) (scenario: Scenario) : Result<Scene, ClutterError> =
        Options.all
            [
                Options.within "The number of training cells a side" 1.0 1e6 (float scenario.TrainingPerSide)
                Options.within "The number of cells under test" 1.0 1e6 (float scenario.Cut.Cells)
            ]
        |> Result.bind (fun () -> layoutOf scenario)
        |> Result.map (sceneOf (Draws(seed, 2L * int64 look + 1L)) scenario)

    /// The scene that `simulate` draws from, which has true covariances and can take a target. Random gains are refused,
    /// since they give each look another scene.
    let toScene (scenario: Scenario) : Result<Scene, ClutterError> =
        if scenario.RandomGains then
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "With random gains each look has a scene of its own. Turn them off."
        else
            drawnScene 0L 0 scenario

    /// Draws one window: leading cells, cells under test and lagging cells, in range order from 0. The same seed and look
    /// give the same samples, and any others give independent ones.
    let simulate (seed: int64) (look: int) (scenario: Scenario) : Result<Profile, ClutterError> =
        drawnScene seed look scenario |> Result.bind (Scene.simulate seed look)

    /// Like `simulate`, but raises `OperationCanceledException` soon after the token is cancelled.
    /// The eigen-decomposition that random gains need runs to its end, which can take seconds at 1024 channels.
    let simulateUntil
        (cancellation: CancellationToken)
        (seed: int64)
        (look: int)
        (scenario: Scenario)
        : Result<Profile, ClutterError> =
        Cancellable.run cancellation (fun () -> simulate seed look scenario)
