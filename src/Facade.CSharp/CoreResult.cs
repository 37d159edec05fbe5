using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>Turns the core's typed errors into standard exceptions with the same message.</summary>
internal static class CoreResult
{
    public static T OrThrow<T>(this FSharpResult<T, Core.ClutterError> result) =>
        result.IsOk ? result.ResultValue : throw ToException(result.ErrorValue);

    private static ArgumentException ToException(Core.ClutterError error) =>
        error.Kind.IsInvalidOption || error.Kind.IsDoesNotFit || error.Kind.IsTooLarge
            ? new ArgumentOutOfRangeException(null, error.Message)
            : new ArgumentException(error.Message);
}
