namespace RescaledLp.Fast.Cones;

/// <summary>What stands behind a <see cref="ConeSolver"/>: an engine sized by rows and columns, or one sized by entries.</summary>
internal interface IConeEngine
{
    ConeResult Solve(MatrixView matrix, Span<double> x, Span<double> certificate, in SolveLimits limits, ConeWarmStart? start);

    /// <summary>After an infeasible answer, gives its weights.</summary>
    double[] CopyCertificate(int rows);
}
