/// What more channels cost the default map, and what joining costs over mapping each look alone.
module RadarClutter.Benchmarks.Maps

open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

let private scenes: string list = [ "plain"; "all" ]

/// Races the works, and prints the first one's time and the others' over it.
let private row (name: string) (works: Timing.Timed list) : unit =
    let times = Timing.race 3.0 works

    Markdown.row (
        name
        :: Timing.show times.Head
        :: [ for time in times.Tail -> Markdown.ratio time times.Head ]
    )

/// Looks of 8 pulses x 1000 cells with a coast, which winds from look to look or stays.
let private coast (name: string) (winds: bool) : Profile[] =
    Array.init 64 (fun look ->
        (Map DopplerScene.named)[name]
        |> DopplerScene.withCoast 10.0 0.0 (if winds then look else 0)
        |> DopplerScene.simulate 1L look
        |> succeed)

let run () : unit =
    let mapper = Work.defaultMapper ()

    let each (map: Profile -> Result<ClutterMap, ClutterError>) (looks: Profile[]) =
        looks |> Array.iter (map >> succeed >> ignore)

    let alone (looks: Profile[]) =
        Timing.timed (fun () -> each (Mapper.map mapper) looks)
        |> Timing.per looks.Length

    Markdown.header [ "map of 1000 cells"; "16 pulses"; "32 over 16"; "64 over 16" ]

    for name in scenes do
        row
            name
            [
                for pulses in [ 16; 32; 64 ] -> alone (Array.init 8 (Dwells.draw name pulses))
            ]

    Markdown.header [ "64 looks of 8 x 1000"; "a look alone"; "joined over alone" ]

    for name in scenes do
        let winding, still = coast name true, coast name false

        let adjacent () =
            ScanMap.join mapper false winding |> succeed

        let repeats () =
            each (RunningMap.start mapper None |> succeed).Add still

        row $"adjacent, {name}" [ alone winding; Timing.timed adjacent |> Timing.per winding.Length ]
        row $"repeats, {name}" [ alone still; Timing.timed repeats |> Timing.per still.Length ]
