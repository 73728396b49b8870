import { makeDist } from "./dist.js";

await makeDist("dist");
