/** Where the system's folders are: at the top, unless TILLWIRE_SYSTEM_ROOT names a disk image or a test's folder. */
export const SYSTEM_ROOT: string = process.env.TILLWIRE_SYSTEM_ROOT ?? "";
