namespace Forecaster.Core.Models;

/// <summary>
/// What a model with ages hands on with its forecast, so that a family can project the region again. Only that model's own projection
/// can read it.
/// </summary>
internal abstract class ProjectionBasis;
