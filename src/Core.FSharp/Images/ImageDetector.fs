namespace RadarClutter.Core

open System
open System.Threading

/// Finds the targets of an image.
module ImageDetector =
    /// Each takes a few hundred bytes while they are grouped.
    let private mostReturns: int = 1 <<< 22

    let private tooMany (count: float) : Result<'T, ClutterError> =
        ClutterError.fail
            ErrorKind.TooLarge
            $"About {count:F0} pixels would be detected, and at most {mostReturns} can be listed. Ask for a lower false-alarm rate, or take a part of the image."

    let private search
        (forEach: ForEach)
        (options: ImageOptions)
        (image: Image)
        (survey: ImageSurvey)
        : Result<ImageResult, ClutterError> =
        let tests, map =
            PixelTests(forEach, options, image, survey), ImageMap.ofSurvey image survey

        let strips =
            Image.overStrips forEach 0.4 image (fun first count -> tests.Run(first, count))

        let detected = strips |> Array.collect _.Detected.ToArray()
        let spared = strips |> Array.collect _.Spared.ToArray()
        let faint = strips |> Array.collect _.Faint.ToArray()
        let tested, live = tests.Tested, map.Areas |> Seq.sumBy _.Size

        let unguarded =
            FormattableString.Invariant
                $"{live - tested} pixels cannot be tested, because no data lies outside their guard of {options.ObjectRows} x {options.ObjectCells} pixels. Give a smaller largest object, or choose the Auto detector."

        if tested = 0 then
            ClutterError.failPlain ErrorKind.DoesNotFit unguarded
        elif detected.Length + spared.Length > mostReturns then
            tooMany (float (detected.Length + spared.Length))
        else
            let targets = ImageEntries.targets options survey tests.Threshold detected faint

            let explained =
                ImageEntries.explained options survey tests.Threshold detected spared

            Ok(
                ImageResult(
                    map,
                    targets,
                    explained,
                    detected.Length,
                    tested,
                    [|
                        if tested < live then
                            unguarded
                    |]
                )
            )

    let internal detectWith
        (forEach: ForEach)
        (cancellation: CancellationToken)
        (options: ImageOptions)
        (image: Image)
        : Result<ImageResult, ClutterError> =
        let expected = options.FalseAlarmRate * float image.Rows * float image.Cells

        Cancellable.run cancellation (fun () ->
            ImageMap.check options
            |> Result.bind (fun () ->
                if expected > float mostReturns then
                    tooMany expected
                else
                    Ok())
            |> Result.bind (fun () -> ImageMap.survey forEach options image)
            |> Result.bind (search forEach options image))

    /// Maps an image, tests every pixel that holds data, and lists the targets. It leaves with an
    /// `OperationCanceledException` when the token asks.
    let detect
        (cancellation: CancellationToken)
        (options: ImageOptions)
        (image: Image)
        : Result<ImageResult, ClutterError> =
        detectWith (Image.inTurn ()) cancellation options image
