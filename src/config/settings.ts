export interface Settings {
  /** A family or rule name, turned on or off. A rule's own entry wins over its family's. */
  rules: Record<string, boolean>;
  /** Path globs that get no findings. */
  ignore: string[];
  failOn: "error" | "warning";
  /** More build tags. */
  tags: string[];
  /** More targets, as `GOOS/GOARCH`. */
  platforms: string[];
  maxComments: number;
  drafts: boolean;
  /** The logins of the authors on whose pull requests the safe fixes are committed unasked. */
  commitFixesFor: string[];
  /** The name and address for a `Signed-off-by` line in commits with fixes. Empty for none. */
  signOff: string;
}

export const DEFAULT_SETTINGS: Settings = {
  rules: {},
  ignore: [],
  failOn: "error",
  tags: [],
  platforms: [],
  maxComments: 25,
  drafts: false,
  commitFixesFor: [],
  signOff: "",
};
