"""Forces from an analysis: tables read, matched to elements, combined, and put into the members' own axes."""
