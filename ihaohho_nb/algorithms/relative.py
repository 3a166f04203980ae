class RelativeIHAOHHO:
    name = "ihaohho-relative"
