namespace RadarClutter.Core

open System.Collections.Generic
open System.Threading

/// Detects in a scan whose adjacent looks were joined.
module ScanDetection =
    /// The looks on each side that cells may be borrowed from. With 64 channels, a strip of 8 cells then has four a channel.
    let private reach: int = 16

    /// Nearest first.
    let private neighbours (wraps: bool) (maps: ClutterMap option[]) (source: LookSource) (look: int) : Neighbour[] =
        [|
            for distance in 1..reach do
                yield! [ look - distance; look + distance ]
        |]
        |> Array.map (fun other ->
            if wraps then
                (other % maps.Length + maps.Length) % maps.Length
            else
                other)
        |> Array.filter (fun other -> other >= 0 && other < maps.Length && other <> look)
        |> Array.distinct
        |> Array.choose (fun other ->
            maps[other]
            |> Option.map (fun map ->
                {
                    Map = map
                    Profile = lazy source.Read.Invoke other
                }))

    /// A result for each look that has a map and good samples. A wrong call is an error for all.
    let internal ofSource
        (cancellation: CancellationToken)
        (detector: Detector)
        (wraps: bool)
        (maps: ClutterMap option[])
        (source: LookSource)
        : Result<DetectionResult option[], ClutterError> =
        let results = Array.create maps.Length (Ok None)

        let detectLook (look: int) (map: ClutterMap) =
            match
                source.Read.Invoke look
                |> Option.map (Detector.detectAmong detector map (neighbours wraps maps source look))
            with
            | Some(Error error) when error.Kind.IsDoesNotFit -> Error error
            | outcome -> Ok(Option.bind Result.toOption outcome)

        source.ForEach.Invoke(
            System.Action<int>(fun look ->
                for map in Option.toList maps[look] do
                    results[look] <- Cancellable.run cancellation (fun () -> detectLook look map))
        )

        Options.all [ for result in results -> Result.map ignore result ]
        |> Result.map (fun () ->
            Cancellable.run cancellation (fun () ->
                ScanTargets.merge detector.Bank wraps (Array.map (Result.defaultValue None) results)))

    /// Like `detect`, but raises `OperationCanceledException` soon after the token is cancelled.
    let detectUntil
        (cancellation: CancellationToken)
        (detector: Detector)
        (scan: ScanMap)
        (looks: IReadOnlyList<Profile>)
        : Result<DetectionResult option[], ClutterError> =
        if looks.Count = scan.Looks.Count then
            LookSource.Of looks
            |> ofSource cancellation detector scan.Wraps [| for map in scan.Looks -> Result.toOption map |]
        else
            ClutterError.fail
                ErrorKind.DoesNotFit
                $"The map has {scan.Looks.Count} looks, and there are {looks.Count}. Give one look for each of the map's."

    /// `Detector.detect` for each look, or `None` for one that has no map or whose samples are not finite or all zero. A
    /// region that is short of training cells borrows those of its area in the nearest looks. A target that spans looks
    /// is listed once, in the look of its peak.
    let detect
        (detector: Detector)
        (scan: ScanMap)
        (looks: IReadOnlyList<Profile>)
        : Result<DetectionResult option[], ClutterError> =
        detectUntil CancellationToken.None detector scan looks
