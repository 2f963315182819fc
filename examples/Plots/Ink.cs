namespace DaruffGen.Examples;

/// <summary>Colours that stay apart for colour-blind readers, as 0xRRGGBB.</summary>
internal enum Ink
{
    Black = 0x000000,
    Blue = 0x0072B2,
    Green = 0x009E73,
    Sky = 0x56B4E9,
    Grey = 0x999999,
    Silver = 0xC8C8C8,
    Purple = 0xCC79A7,
    Red = 0xD55E00,
    Orange = 0xE69F00,
}
