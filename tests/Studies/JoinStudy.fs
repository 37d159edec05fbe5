/// How much joined looks find that single looks do not.
module RadarClutter.Studies.JoinStudy

open RadarClutter.Core
open RadarClutter.MonteCarlo

let private mapper: Mapper = Mapper.create Options.defaults None |> Study.value

let private scene (name: string) : DopplerScene =
    { (dict DopplerScene.named)[name] with
        Cells = 300
    }

let private frozen (scene: DopplerScene) : DopplerScene =
    { scene with
        Texture = scene.Texture |> Option.map (fun texture -> { texture with Frozen = true })
    }

let private edgesOf (map: ClutterMap) : int[] =
    [| for edge in map.Edges -> edge.Cell |]

let private looksOf (settings: Settings) (trial: int) (count: int) (sceneOf: int -> DopplerScene) : Profile[] =
    Array.init count (fun look ->
        DopplerScene.simulate (Trials.seedFor settings.Seed $"{trial}") look (sceneOf look)
        |> Study.value)

let private adjacent (settings: Settings) (sceneOf: int -> DopplerScene) : ClutterMap[][] =
    Trials.run settings.Trials (fun trial ->
        (ScanMap.join mapper false (looksOf settings trial 64 sceneOf) |> Study.value).Looks
        |> Seq.map Study.value
        |> Seq.toArray)

let private repeats (settings: Settings) (scene: DopplerScene) : ClutterMap[][] =
    Trials.run (4 * settings.Trials) (fun trial ->
        let running = RunningMap.start mapper None |> Study.value

        looksOf settings trial 16 (fun _ -> scene)
        |> Array.map (running.Add >> Study.value))

let private coasts (settings: Settings) (name: string, stepDb: float, shift: float) : string list =
    let coast (look: int) =
        DopplerScene.withCoast stepDb shift look (scene name)

    let judge (look: int) (map: ClutterMap) =
        [| DopplerScene.coastline 300 look |], edgesOf map

    let apart =
        Array.init settings.Trials (fun trial ->
            looksOf settings trial 4 coast |> Array.map (Mapper.map mapper >> Study.value))

    [
        (if shift = 0.0 then
             $"{stepDb} dB in {name}"
         else
             $"Doppler shift in {name}")
        apart |> Array.collect (Array.mapi judge) |> Study.precisionAndRecall 3
        adjacent settings coast
        |> Array.collect (Array.mapi judge)
        |> Study.precisionAndRecall 3
        repeats settings (coast 0)
        |> Array.map (Array.last >> judge 0)
        |> Study.precisionAndRecall 3
    ]

/// The share of cells that are in the area which most cells of their kind have. One area cannot be right for two kinds.
let private rightArea (kindOf: int -> int -> int) (maps: ClutterMap[]) : float =
    let counts =
        [|
            for look, map in Array.indexed maps do
                for cell in 0..299 -> kindOf look cell, map.RegionHolding(cell).Area
        |]
        |> Array.countBy id

    let right =
        counts
        |> Array.sortByDescending snd
        |> Array.distinctBy (fst >> fst)
        |> Array.distinctBy (fst >> snd)
        |> Array.sumBy snd

    float right / float (300 * maps.Length)

let private shapes (settings: Settings) (name: string) : string list =
    let island (look: int) =
        let half = int (sqrt (max 0.0 (1.0 - (float (look - 32) / 20.0) ** 2.0)) * 60.0)
        { Start = 150 - half; End = 150 + half }

    [
        name
        for ground, beyond in
            [
                (fun look ->
                    {
                        Start = 0
                        End = (if look >= 29 then 300 else 0)
                    }),
                0
                island, 0
                (fun _ -> { Start = 141; End = 161 }), 2
            ] do
            let kindOf (look: int) (cell: int) =
                if cell < (ground look).Start then 0
                elif cell < (ground look).End then 1
                else beyond

            let sceneOf (look: int) =
                { scene name with
                    Changes =
                        [
                            {
                                Cells = ground look
                                StepDb = 10.0
                                DopplerShift = 0.0
                            }
                        ]
                }

            $"{100.0 * (adjacent settings sceneOf |> Array.averageBy (rightArea kindOf)):F1}"
    ]

let private falseEdges (settings: Settings) (name: string) : string list =
    let percent (scans: ClutterMap[][]) =
        let hasEdge (map: ClutterMap) =
            map.Edges.Count > 0 || defaultArg map.Regions[0].Area 0 > 0

        $"{100.0
           * (scans
              |> Array.averageBy (fun maps -> if Array.exists hasEdge maps then 1.0 else 0.0)):F1}"

    [
        name
        for join in [ (fun scene -> adjacent settings (fun _ -> scene)); repeats settings ] do
            percent (join (scene name))

            if (scene name).Texture.IsSome then
                percent (join (frozen (scene name)))
            else
                ""
    ]

/// Looks, cells, and the share of the trials that so large a scan gets.
let private sizes: (int * int * float) list =
    [ 8, 100, 5.0; 64, 300, 1.0; 1000, 300, 0.1; 1000, 5000, 0.02 ]

let private harderScans (settings: Settings) (name: string, harder: HarderScene) : string list =
    let hasEdge (looks: int) (cells: int) (trial: int) =
        let seed = Trials.seedFor settings.Seed $"{name} {trial}"
        let sized = HarderScene.map (fun scene -> { scene with Cells = cells }) harder

        let scan =
            if name = "wide" then
                HarderScene.scan seed 3.0 looks (fun _ -> sized.Scene)
            else
                Array.init looks (fun look -> HarderScene.simulate seed look sized |> Study.value)

        (ScanMap.join mapper false scan |> Study.value).Areas.Count > 1

    [
        name
        for looks, cells, share in sizes do
            let trials = int (share * float settings.Trials)
            $"{(Trials.run trials (hasEdge looks cells) |> Array.filter id).Length} of {trials}"
    ]

/// The targets that Auto's bank lists in 200 dwells on a 20 dB front, which moves by so many cells a dwell.
let private front (settings: Settings) (speed: float) : string list =
    let bank =
        SteeringBank.ofFrequencies 8 [| for bin in 0..7 -> float bin / 8.0 |]
        |> Study.value

    let detector =
        Detector.ofBank
            { Detector.auto with
                FalseAlarmRate = 1e-5
            }
            bank
        |> Study.value

    let looks =
        looksOf settings 0 200 (fun look ->
            let cells =
                {
                    Start = 150 + int (speed * float look)
                    End = 300
                }

            { scene "plain" with
                Changes =
                    [
                        {
                            Cells = cells
                            StepDb = 20.0
                            DopplerShift = 0.0
                        }
                    ]
            })

    let targets (map: Profile -> Result<ClutterMap, ClutterError>) =
        looks
        |> Array.sumBy (fun look ->
            (Detector.detect detector (Some(Study.value (map look))) look |> Study.value).Targets.Count)

    [
        string speed
        string (targets (Mapper.map mapper))
        for memory in [ Some 5.0; Some 50.0; None ] do
            string (targets (RunningMap.start mapper memory |> Study.value).Add)
    ]

let study: Study =
    {
        Name = "join"
        Summary = "coasts, islands and false edges of joined looks"
        DefaultTrials = 50
        Run =
            fun settings ->
                [
                    "plain", 1.5, 0.0
                    "plain", 2.0, 0.0
                    "decay", 3.0, 0.0
                    "mild-texture", 6.0, 0.0
                    "long-texture", 6.0, 0.0
                    "long-texture", 10.0, 0.0
                    "all", 10.0, 0.0
                    "all", 0.0, 0.05
                ]
                |> Seq.map (coasts settings)
                |> Study.table
                    "Precision and recall within 3 cells"
                    [ "coast"; "looks apart"; "64 adjacent"; "16 repeats" ]

                Seq.map (shapes settings) [ "plain"; "mild-texture"; "long-texture"; "all" ]
                |> Study.table
                    "Percent of cells in the right area, at 10 dB"
                    [ "scene"; "coast along range"; "island"; "strip" ]

                Seq.map (fst >> falseEdges settings) DopplerScene.named
                |> Study.table
                    "Percent of scans without an edge that get one in any look"
                    [ "scene"; "adjacent"; "frozen"; "repeats"; "frozen" ]

                ("wide", HarderScene.ofScene (scene "long-texture")) :: HarderScene.named
                |> Seq.map (harderScans settings)
                |> Study.table
                    "Harder scans without an edge that get one"
                    ("scene" :: [ for looks, cells, _ in sizes -> $"{looks} x {cells}" ])

                Seq.map (front settings) [ -0.5; -0.1; 0.1; 0.5 ]
                |> Study.table
                    "False targets at a moving front, where 4.8 are expected"
                    [ "cells a dwell"; "own map"; "memory 5"; "memory 50"; "all looks" ]
    }
