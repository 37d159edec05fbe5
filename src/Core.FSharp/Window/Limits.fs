namespace RadarClutter.Core

/// The largest problems that are accepted. Beyond them a call fails at once with `ErrorKind.TooLarge`.
module Limits =
    /// The most channels in one cell's vector.
    let maxChannels: int = 1024

    /// The most cells in one window, under test and training together.
    let maxWindowCells: int = 4096

    let internal checkChannels (channels: int) : Result<unit, ClutterError> =
        if channels > maxChannels then
            ClutterError.fail
                ErrorKind.TooLarge
                $"The data has {channels} channels, and the limit is {maxChannels}. Check which axis is range, or take fewer channels."
        else
            Ok()
