namespace Tarry.Server.Workbench.Plans;

/// <summary>How much of users' logs a node holds, and for how long.</summary>
internal sealed record UploadLimits
{
    private const long Gigabyte = 1L << 30;

    public static UploadLimits Default { get; } = new();

    public long FileBytes { get; init; } = 2 * Gigabyte;

    /// <summary>Over all drafts.</summary>
    public long TotalBytes { get; init; } = 8 * Gigabyte;

    /// <summary>In one draft: room for a year of daily files.</summary>
    public int Files { get; init; } = 400;

    public int Drafts { get; init; } = 32;

    /// <summary>A draft that nobody has used for this long is deleted.</summary>
    public TimeSpan Idle { get; init; } = TimeSpan.FromHours(2);
}
