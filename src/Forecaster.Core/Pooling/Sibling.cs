using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Pooling;

/// <summary>One series in the replay of its family's years.</summary>
internal sealed class Sibling(AutoTrack track)
{
    private int place = -1;

    public AutoTrack Track { get; } = track;

    /// <summary>The count that the replay has reached.</summary>
    public ref readonly TrackedYear Now => ref Track.Years[place];

    /// <summary>log(1 + count) of <see cref="Now"/>.</summary>
    public double Log { get; private set; }

    /// <summary>Whether an earlier count is on the same footing as this one.</summary>
    public bool HasPast => place > 0 && !Now.IsBreak;

    /// <summary>The count before. Only where it <see cref="HasPast"/>.</summary>
    public ref readonly TrackedYear Before => ref Track.Years[place - 1];

    /// <summary>Whether this count tests a forecast that was made one year before it.</summary>
    public bool HasOneStepError => HasPast && Before.Year == Now.Year - 1;

    /// <summary>Its part in the common trend. Null for people.</summary>
    public SmoothedShare? Share { get; init; }

    /// <summary>What its siblings' noise makes of its own deviation.</summary>
    public double NoiseFactor { get; set; } = 1;

    /// <summary>What it and its family expected of the year after its last count.</summary>
    public LogPoint Expected { get; set; }

    /// <summary>Moves on to its next count.</summary>
    public void Step()
    {
        place++;
        Log = Math.Log(1 + (double)Now.Count);
    }
}
