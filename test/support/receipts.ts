/** postchain-client reports anchoring too, if the sandbox has got that far by the time it asks. */
export const IN_A_BLOCK = /^(confirmed|clusterAnchored|systemAnchored)\b/;
