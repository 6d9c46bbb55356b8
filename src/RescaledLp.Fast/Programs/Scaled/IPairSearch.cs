using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Programs.Scaled;

/// <summary>A method that moves through the interior of a scaled program, and offers what it finds to the <see cref="Proposals{V}"/>.</summary>
internal interface IPairSearch
{
    /// <summary>Lays out the search's memory. It comes last in the workspace.</summary>
    void Carve(Workspace workspace);

    /// <summary>Takes what the last <see cref="Carve"/> needs outside the workspace.</summary>
    void Allocate();

    /// <summary>Runs until the proposals are content, or no more can be gained.</summary>
    void Run(MatrixView matrix);
}
