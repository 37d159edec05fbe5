/// How weak a region or a discrete Auto finds.
module RadarClutter.Studies.SensitivityStudy

open RadarClutter.Core
open RadarClutter.MonteCarlo

let private planFor (settings: Settings) (name: string) : TrialPlan =
    Trials.plan settings.Trials (Trials.seedFor settings.Seed name)

let private correct
    (plan: TrialPlan)
    (kind: ClutterKind)
    (truth: Hypothesis)
    (draw: int64 -> int -> Result<Profile, ClutterError>)
    : float =
    (AutoTrials.share plan { Options.auto with Clutter = kind } 16 draw (fun result -> result.Hypothesis = truth)).Value

/// The paper's scenarios, each with a CPR in dB and the second region's CPR as a multiple of it.
let private scenarios: (string * Scenario * float * float) list =
    let scenario (randomGains: bool) (hypothesis: Hypothesis) (splits: int list) =
        { Scenario.paper with
            Hypothesis = hypothesis
            Splits = splits
            RandomGains = randomGains
        }

    [
        "Model 1, partially homogeneous", scenario true Hypothesis.PartiallyHomogeneous [], 8.5, 0.0
        for split, ratioDb in [ 4, 10.0; 10, 8.0; 25, 8.5 ] do
            $"Model 1, one edge at {split}", scenario true Hypothesis.OneEdge [ split ], ratioDb, 0.0
        "Model 2, heterogeneous", scenario false Hypothesis.PartiallyHomogeneous [], 5.0, 0.0
        for split, ratioDb in [ 4, 6.5; 10, 5.0; 25, 5.5 ] do
            $"Model 2, one edge at {split}", scenario false Hypothesis.OneEdge [ split ], ratioDb, 0.0
        for first, second in [ 4, 20; 10, 22; 12, 25 ] do
            $"Model 2, two edges at {first} and {second}",
            scenario false Hypothesis.TwoEdges [ first; second ],
            6.5,
            1.0
        "Model 2, heterogeneous with an edge at 10", scenario false Hypothesis.HeterogeneousEdge [ 10 ], 10.5, 1.5
    ]

let private paper (settings: Settings) : unit =
    seq {
        for name, scenario, ratioDb, second in scenarios do
            let at (kind: ClutterKind) (ratioDb: float) =
                correct (planFor settings name) kind scenario.Hypothesis (fun seed trial ->
                    Scenario.simulate
                        seed
                        trial
                        { scenario with
                            PowerRatioDb = ratioDb
                            SecondPowerRatioDb = second * ratioDb
                        })

            [
                name
                string ratioDb
                $"{at ClutterKind.Gaussian ratioDb:F2}"
                $"{at ClutterKind.Auto (ratioDb + 1.0):F2}"
            ]
    }
    |> Study.table
        "The right hypothesis in the paper's scenarios"
        [ "scenario"; "CPR, dB"; "gaussian"; "auto, 1 dB higher" ]

let private beyond (settings: Settings) : unit =
    let region (ratioDb: float) = Scene.patch 10 (30.0 + ratioDb)

    seq {
        for name, first, shape in
            [
                "6 dB weaker", region -6.0, None
                "the 10° direction moved to 13°",
                { region 0.0 with
                    AnglesDegrees = [ -20.0; 0.0; 13.0 ]
                },
                None
                "10 dB up, K-distributed of shape 2", region 10.0, Some 2.0
                "15 dB up, K-distributed of shape 0.5", region 15.0, Some 0.5
            ] do
            let scene =
                Scene.ofPatches
                    [
                        for patch in [ first; Scene.patch 30 30.0 ] -> { patch with TextureShape = shape }
                    ]

            name
            :: [
                for kind in AutoTrials.kinds ->
                    let draw (seed: int64) (trial: int) = Scene.simulate seed trial scene
                    $"{correct (planFor settings name) kind Hypothesis.OneEdge draw:F2}"
            ]
    }
    |> Study.table "One edge found, for a region of 10 cells" [ "the region"; "gaussian"; "auto"; "spiky" ]

let private discretes (settings: Settings) : unit =
    let share (scatterers: Scatterer list) (holds: Classification -> bool) =
        let scene =
            { Scene.ofPatches [ Scene.patch 40 30.0 ] with
                Scatterers = scatterers
            }

        (AutoTrials.share
            (Trials.plan settings.Trials settings.Seed)
            Options.auto
            16
            (fun seed trial -> Scene.simulate seed trial scene)
            holds)
            .Value

    seq {
        for angle, powerDb in [ 5.0, 40.0; 5.0, 45.0; -35.0, 15.0; -35.0, 20.0 ] do
            let scatterers =
                [
                    {
                        Cell = 5
                        AngleDegrees = angle
                        SignalToNoiseDb = powerDb
                    }
                ]

            [
                $"{powerDb} dB at {angle}°"
                $"{share scatterers (fun result -> Seq.contains 5 result.Discretes):F3}"
                $"{share scatterers (fun result -> result.Hypothesis = Hypothesis.Homogeneous):F3}"
            ]

        [
            "none"
            $"{share [] (fun result -> result.Discretes.Count > 0):F3}"
            $"{share [] (fun result -> result.Hypothesis = Hypothesis.Homogeneous):F3}"
        ]
    }
    |> Study.table
        "A scatterer in a training cell"
        [
            "its power over the noise"
            "a discrete is reported"
            "the window is called homogeneous"
        ]

let private faintTargets (settings: Settings) : unit =
    let sinrs, plan = [ 9.0..3.0..21.0 ], Trials.plan settings.Trials settings.Seed

    seq {
        for kind, cells in List.allPairs [ ClutterKind.Auto; ClutterKind.Gaussian ] [ 1; 2; 8 ] ->
            $"{kind}, {cells}"
            :: [
                for sinrDb in sinrs ->
                    let scene =
                        Scene.ofPatches [ Scene.patch (32 + cells) 30.0 ]
                        |> Scene.withTarget { Start = 16; End = 17 } 5.0 sinrDb
                        |> Study.value

                    let draw (seed: int64) (trial: int) = Scene.simulate seed trial scene

                    $"{(AutoTrials.share plan { Options.auto with Clutter = kind } 16 draw (fun result -> result.TrainingCells.Count = 0))
                           .Value:F3}"
            ]
    }
    |> Study.table
        "A target in one cell under test: no training cell is left"
        ("clutter, cells under test" :: [ for sinrDb in sinrs -> $"SINR {sinrDb} dB" ])

let study: Study =
    {
        Name = "sensitivity"
        Summary = "the weakest regions and discretes that Auto finds"
        DefaultTrials = 5000
        Run =
            fun settings ->
                for part in [ paper; beyond; discretes; faintTargets ] do
                    part settings
    }
